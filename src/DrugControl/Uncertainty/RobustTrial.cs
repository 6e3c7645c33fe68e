using DrugControl.Dynamics;

namespace DrugControl.Uncertainty;

/// <summary>One schedule replayed over the draws that choose the robust plan.</summary>
internal sealed class RobustTrial
{
    private readonly List<(LimitStatus Limit, double Mean, double Deviation)> caps = [];

    /// <summary>The budgets must be kept in <paramref name="required"/> of the draws.</summary>
    public RobustTrial(Run run, DrawOutcomes outcomes, int required)
    {
        Run = run;
        SoundDraws = [.. Enumerable.Range(0, outcomes.Count).Where(draw => !outcomes.Failed(draw))];
        Kept = SoundDraws.Count(outcomes.KeepsBudgets);
        IsSafe = Kept >= required;
        if (SoundDraws.Length < required)
            return;

        MeanObjective = SoundDraws.Average(outcomes.Objective);
        var worst = new double[SoundDraws.Length];
        Array.Fill(worst, double.NegativeInfinity);
        double margin = double.PositiveInfinity;
        foreach ((int l, LimitStatus limit) in outcomes.Limits.Index().Where(entry => entry.Item.IsCap()))
        {
            double[] spent = [.. SoundDraws.Select(draw => outcomes.Value(draw, l))];
            (double mean, double error) = SampleStatistics.MeanAndError(spent);
            double deviation = error * Math.Sqrt(spent.Length);
            if (deviation <= LimitStatus.Tolerance * limit.Scale)
                continue;
            caps.Add((limit, mean, deviation));
            margin = Math.Min(margin, (limit.Bound - mean) / deviation);
            for (int i = 0; i < worst.Length; i++)
                worst[i] = Math.Max(worst[i], (spent[i] - limit.Bound) / deviation);
        }

        Array.Sort(worst);
        MarginNeeded = caps.Count == 0 ? null : margin + worst[required - 1];
    }

    public Run Run { get; }

    public int[] SoundDraws { get; }

    /// <summary>The number of draws in which every budget is kept.</summary>
    public int Kept { get; }

    public bool IsSafe { get; }

    public double MeanObjective { get; } = double.PositiveInfinity;

    /// <summary>
    /// How many standard deviations of spending, kept below each cap, would just make a schedule like this one safe. Null if its
    /// spending is certain.
    /// </summary>
    public double? MarginNeeded { get; }

    /// <summary>For each cap on uncertain spending, the mean spend plus so many standard deviations.</summary>
    public IEnumerable<(LimitStatus Limit, double Spend)> HighSpends(double margin) =>
        caps.Select(cap => (cap.Limit, cap.Mean + (margin * cap.Deviation)));
}
