using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Reports.Briefs;

/// <summary>
/// What one run does with one programme, period by period. <see cref="Levels"/> are means over the period and the regions.
/// </summary>
internal sealed record Funding(
    int Index, Programme Programme, IReadOnlyList<double> Spend, IReadOnlyList<double>? Reach, IReadOnlyList<double> Levels)
{
    // A continuous optimum approaches 0 without always reaching it. Less than this share of the range is not worth a mention.
    private const double Trace = 1e-4;

    private bool[] isOn = [];

    public double Total => Spend.Sum();

    public bool IsUsed => isOn.Contains(true);

    public static IReadOnlyList<Funding> Of(Scenario scenario, Run run) => [.. scenario.Programmes.Select((programme, j) =>
    {
        var levels = new double[scenario.Periods];
        var isOn = new bool[scenario.Periods];
        double least = Trace * (programme.Max - programme.Min), weight = scenario.Periods / scenario.Horizon / run.Policies.Count;
        IReadOnlyList<double> spend = run.SpendByControl[programme.Name];
        foreach (PolicyPiece piece in run.Policies.SelectMany(policy => policy.Pieces))
        {
            double level = (piece.Start[j] + piece.End[j]) / 2;
            levels[piece.Period] += level * (piece.To - piece.From) * weight;
            isOn[piece.Period] |= Math.Abs(level) > least || (level != 0 && spend[piece.Period] > 10 * Trace * Math.Abs(run.Spend));
        }

        return new Funding(j, programme, spend, run.ReachByControl.GetValueOrDefault(programme.Name), levels) { isOn = isOn };
    })];

    public bool IsOnIn(Stretch stretch) => stretch.Periods.Any(k => isOn[k]);

    /// <summary>Whether the levels agree in every period, to a hundredth of the range.</summary>
    public bool Matches(Funding other) =>
        Levels.Zip(other.Levels).All(pair => Math.Abs(pair.First - pair.Second) <= 0.01 * (Programme.Max - Programme.Min));

    /// <summary>The unbroken runs of stretches in which the programme is on.</summary>
    public IReadOnlyList<Stretch> Spells(IReadOnlyList<Stretch> stretches)
    {
        var spells = new List<Stretch>();
        foreach (Stretch stretch in stretches.Where(IsOnIn))
        {
            if (spells.Count > 0 && spells[^1].Last + 1 == stretch.First)
                spells[^1] = Stretch.Join([spells[^1], stretch]);
            else
                spells.Add(stretch);
        }

        return spells;
    }
}
