using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Economics;

/// <summary>
/// What one run does with one programme, period by period. <see cref="Levels"/> are means over the period and the regions.
/// </summary>
internal sealed record Funding(
    int Index, Programme Programme, IReadOnlyList<double> Spend, IReadOnlyList<double>? Reach, IReadOnlyList<double> Levels,
    IReadOnlyList<bool> IsOn)
{
    // A continuous optimum approaches 0 without always reaching it. Less than this share of the range is not worth a mention.
    private const double Trace = 1e-4;

    // A level below that still counts where it takes this share of all the money.
    private const double NotableSpend = 10 * Trace;

    // Two solves of one problem agree in their levels to this share of the range.
    private const double SameLevel = 0.01;

    public double Total => Spend.Sum();

    public bool IsUsed => IsOn.Contains(true);

    /// <summary>Whether it runs in any period that is not already committed.</summary>
    public bool IsNew => IsOn.Skip(Programme.Fixed.Count).Contains(true);

    /// <summary>The spend in the periods that are not already committed.</summary>
    public double NewMoney => Spend.Skip(Programme.Fixed.Count).Sum();

    /// <summary>The same, as if the committed periods were not there.</summary>
    public Funding Uncommitted => this with
    {
        Spend = [.. Spend.Select((amount, k) => k < Programme.Fixed.Count ? 0 : amount)],
        IsOn = [.. IsOn.Select((isOn, k) => isOn && k >= Programme.Fixed.Count)],
    };

    public static IReadOnlyList<Funding> Of(Scenario scenario, Run run) => [.. scenario.Programmes.Select((programme, j) =>
    {
        var levels = new double[scenario.Periods];
        var isOn = new bool[scenario.Periods];
        double least = Trace * (programme.Max - programme.Min);
        IReadOnlyList<double> spend = run.SpendByControl[programme.Name];
        foreach (Run place in run.Regions.Values.DefaultIfEmpty(run))
        {
            bool isGranted = scenario.Grants is not null && place.Policies[0].Schedule[j] is not null;
            foreach ((int k, double level) in place.MeanLevels[programme.Name].Index())
            {
                levels[k] += level / run.Policies.Count;
                isOn[k] |= isGranted ? place.Grants[programme.Name][k] > 0
                    : Math.Abs(level) > least || (level != 0 && spend[k] > NotableSpend * Math.Abs(run.Spend));
            }
        }

        return new Funding(j, programme, spend, run.ReachByControl.GetValueOrDefault(programme.Name), [.. levels], [.. isOn]);
    })];

    /// <summary>Whether the levels agree in every period.</summary>
    public bool Matches(Funding other) =>
        Levels.Zip(other.Levels).All(pair => Math.Abs(pair.First - pair.Second) <= SameLevel * (Programme.Max - Programme.Min));
}
