using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Cli.Summaries;

/// <summary>The readable summary that simulate, optimize and plan share.</summary>
internal static class RunSummary
{
    /// <summary>The run with no intervention, or null: a model can diverge when left alone and still have an answer.</summary>
    public static Run? Baseline(Scenario scenario, CancellationToken cancellation = default)
    {
        try
        {
            return Simulator.Simulate(scenario, cancellation);
        }
        catch (NoAnswerException)
        {
            return null;
        }
    }

    /// <summary>The currency in brackets, to end a heading with; empty if there is none.</summary>
    public static string InCurrency(Scenario scenario) => scenario.Currency.Length == 0 ? "" : $" ({scenario.Currency})";

    /// <summary>A run's outcomes, beside those of no intervention where given.</summary>
    public static string Outcomes(Scenario scenario, string name, Run run, Run? baseline)
    {
        TextTable table = baseline is null ? new("", name) : new("", name, Strategy.NoIntervention.Name);
        string money = InCurrency(scenario);
        string discounted = scenario.Discount == 0 ? "" : ", discounted";
        Add($"Spend{money}", r => r.Spend);
        Add($"Cost{discounted}{money}", r => r.Cost);
        Add($"Burden{discounted} ({scenario.Objective.Unit})", r => r.Burden);
        Add("Objective", r => r.Objective);
        Add("Final prevalence", r => r.FinalPrevalence);
        Add("Peak prevalence", r => r.PeakPrevalence);
        Add("New users", r => r.NewUsers);
        Add("Deaths", r => r.Deaths);
        return table.ToString();

        void Add(string label, Func<Run, double?> outcome)
        {
            if (outcome(run) is not { } value)
                return;
            if (baseline is null)
                table.Add(label, Numbers.Text(value, 5));
            else
                table.Add(label, Numbers.Text(value, 5), Numbers.Text(outcome(baseline)!.Value, 5));
        }
    }

    /// <summary>A row for each period and a column for each control, with the period's spend.</summary>
    public static string ByPeriod(Scenario scenario, Run run, Func<string, int, string> cell)
    {
        var table = new TextTable(["", .. scenario.ControlNames, "spend"]);
        for (int k = 0; k < scenario.Periods; k++)
            table.Add([Calendar.PeriodName(scenario, k), .. scenario.ControlNames.Select(c => cell(c, k)), Numbers.Text(run.SpendByPeriod[k])]);
        return table.ToString();
    }
}
