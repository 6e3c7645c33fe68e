using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Planning.Evaluation;

/// <summary>The amounts that a plan may grant, and the rules on them, counted in steps.</summary>
internal sealed class GrantLadder
{
    // A finer step than this many to the largest grant is planned in multiples of itself.
    private const int MostSteps = 1 << 20;

    // With no cap on spending, a grant may be this many times what every programme could use at the start.
    private const double Headroom = 100;

    private readonly Scenario scenario;
    private readonly Lazy<double[]> scales;

    public GrantLadder(Scenario scenario, bool passesBudget)
    {
        this.scenario = scenario;
        double stated = GrantSizes.StepOf(scenario);
        double[] full = [.. ScenarioSystem.Of(scenario).Places.Select(GrantSizes.FullCost(scenario))];
        double owed = scenario.Programmes.SelectMany(p => p.Commitments.OfType<double>().Append(p.MinSpend ?? 0).Append(p.MinGrant))
            .Concat(scenario.Regions.Select(region => region.MinBudget ?? 0)).Append(GrantSizes.Typical(scenario)).Max();
        Budget budget = scenario.Budget;
        double cap = passesBudget || budget.Available is not { } available ? double.MaxValue
            : budget is { PerPeriod: { } each, CarryOver: false } ? Math.Min(each.Max(), available)
            : available;
        double largest = Math.Min(cap, Headroom * double.MaxNumber(full.Max(), owed));
        Step = stated * Math.Max(1, Math.Ceiling(largest / stated / MostSteps));
        Slack = stated / Step;
        Amounts = new double[1 + (int)((largest / Step) + Rounding.Slack)];
        for (int i = 0; i < Amounts.Length; i++)
            Amounts[i] = double.IsInteger(Step) ? i * Step : Numbers.Round(i * Step, 14);
        scales = new(() => ScalesOf(full));
    }

    public double Step { get; }

    /// <summary>The steps that the rule on change allows beyond its share.</summary>
    public double Slack { get; }

    /// <summary>Every multiple of the step, from 0 to the largest grant.</summary>
    public double[] Amounts { get; }

    public int Top => Amounts.Length - 1;

    public bool IsUnbroken => scenario.Grants!.IsUnbroken;

    /// <summary>About how many steps one programme might get in one period of a place. At least 1.</summary>
    public double ScaleIn(int place) => scales.Value[place];

    public int Least(Programme programme) => (int)Math.Clamp(Math.Ceiling((programme.MinGrant / Step) - Rounding.Slack), 1, int.MaxValue);

    /// <summary>The most that the larger of two neighbouring grants may be, as a multiple of the smaller. It may be infinite.</summary>
    public double Growth(Programme programme) => 1 + scenario.Grants!.MaxChangeOf(programme);

    /// <summary>Places share the money in proportion to what they could use.</summary>
    private double[] ScalesOf(double[] full)
    {
        double mean = full.Average(), typical = GrantSizes.Typical(scenario), each = Math.Max(1, scenario.Programmes.Count);
        return Array.ConvertAll(
            full, own => Math.Max(1, Math.Min(Top, (mean > 0 ? Math.Min(own, typical * own / mean) : typical) / each / Step)));
    }
}
