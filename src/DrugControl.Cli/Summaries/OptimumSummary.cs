using System.Globalization;
using System.Text;
using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Cli.Summaries;

/// <summary>The readable form of the best continuous controls, with their evidence.</summary>
internal static class OptimumSummary
{
    private const int MostRegions = 20, MostPrices = 12, MostRivals = 3;

    // Bounds more than this many times the largest level do not set the digits shown.
    private const double WideBounds = 30;

    // The solver stops just inside a bound. A level under this share of its range, on under this share of the spend, is that remnant.
    private const double Remnant = 1e-6;

    public static string Of(Scenario scenario, Optimum optimum, int starts, Run? baseline)
    {
        List<string> parts = [scenario.Title, RunSummary.Outcomes(scenario, "Best controls", optimum.Run, baseline)];
        parts.Add(optimum.FundsNothing ? NothingFunded(scenario, optimum)
            : scenario.Regions.Count > 0 ? Regions(optimum.Run)
            : Levels(scenario, optimum.Run));
        if (optimum.ShadowPrices.Count > 0)
        {
            parts.Add(
                "Limits that bind\n" + string.Concat(optimum.ShadowPrices.Take(MostPrices).Select(price => $"  {Sentence(price.Meaning)}\n"))
                + More(optimum.ShadowPrices.Count - MostPrices));
        }

        if (optimum.Rivals.Count > 0)
        {
            parts.Add(
                "Rival optima, which no small change improves\n"
                + Sentences(optimum.Rivals.Take(MostRivals))
                    + More(optimum.Rivals.Count - MostRivals));
        }

        parts.Add(Evidence(optimum, starts));
        if (scenario.HasScheduleRules)
            parts.Add($"These controls ignore the scenario's {(scenario.Grants is null ? "levels" : "steady grants")}, "
                + "set-up costs and other schedule rules. `plan` keeps them.");
        return string.Join("\n\n", parts.Where(part => part.Length > 0).Select(part => part.TrimEnd())) + "\n";
    }

    private static string NothingFunded(Scenario scenario, Optimum optimum)
    {
        string beyond = optimum.Run.Spend > 0 ? " beyond the least that the scenario sets" : "";
        if (scenario.Objective.Minimize != Goal.Net)
            return $"Nothing needs funding{beyond}: no control improves the objective.";
        return $"Nothing is worth funding{beyond} at a value of {Numbers.Money(scenario.Objective.Value, scenario.Currency)}. "
            + (optimum.BreakEvenValue is { } value
                ? $"Funding breaks even at {Numbers.Money(Numbers.Round(value, 3), scenario.Currency)} for each unit of burden averted."
                : "No control lessens the burden, so no value would change that.");
    }

    private static string Levels(Scenario scenario, Run run)
    {
        List<string> names = [.. scenario.ControlNames];
        return names.Count == 0 ? "" : "Mean level in each period (--json has the whole curves)\n"
            + RunSummary.ByPeriod(scenario, run, (name, k) => Level(names.IndexOf(name), k));

        // To about a thousandth of the control's range, or of its largest level where the bounds are far wider.
        string Level(int j, int period)
        {
            double range = scenario.Programmes[j].Max - scenario.Programmes[j].Min;
            double largest = Enumerable.Range(0, scenario.Periods).Max(k => Math.Abs(run.MeanLevels[names[j]][k]));
            bool isOff = largest <= Rounding.Relative * range
                || (largest < Remnant * range && Math.Abs(run.SpendByControl[names[j]].Sum()) < Remnant * run.Spend);
            double size = isOff ? range : Math.Min(range, WideBounds * largest);
            int decimals = (int)Math.Clamp(3 - Math.Floor(Math.Log10(size)), 0, 12);
            return (Math.Round(run.MeanLevels[names[j]][period], decimals) + 0.0).ToString("N" + decimals, CultureInfo.InvariantCulture);
        }
    }

    private static string Regions(Run run)
    {
        var table = new TextTable("Region", "Spend", "Burden");
        foreach ((string name, Run region) in run.Regions.Take(MostRegions))
            table.Add(name, Numbers.Text(region.Spend), Numbers.Text(region.Burden));
        return table + More(run.Regions.Count - MostRegions);
    }

    private static string Evidence(Optimum optimum, int starts)
    {
        var text = new StringBuilder(
            $"Converged in {optimum.Iterations} sweeps, on {optimum.Intervals} intervals. Relative to the objective, the\n");
        text.Append($"Pontryagin residual is {Numbers.Text(optimum.Residual, 2)} "
            + $"and the estimated grid error {Numbers.Text(optimum.GridError, 2)}.\n");
        if (optimum.Run.Limits.Count > 0)
            text.Append(optimum.WorstBreach == 0 ? "No limit is passed.\n"
                : $"The worst breach of a limit is {Numbers.Text(optimum.WorstBreach, 2)} of it.\n");
        if (optimum.IsOnlyLocal)
            text.Append("This is only a local optimum: the residual shows that quite different levels may do better. Try more --starts.\n");
        if (starts > 1 && optimum.Rivals.Count == 0)
            text.Append($"No different local optimum was found from {starts} starts.\n");
        return text.ToString();
    }

    // What several rivals say of the best policy is said once.
    private static string Sentences(IEnumerable<RivalOptimum> rivals) =>
        string.Concat(rivals.SelectMany(rival => rival.Meaning.TrimEnd('.').Split(". ")).Distinct().Select(sentence => $"  {sentence}.\n"));

    private static string More(int count) => count > 0 ? $"  and {count} more, in --json" : "";

    private static string Sentence(string words) => char.ToUpperInvariant(words[0]) + words[1..] + ".";
}
