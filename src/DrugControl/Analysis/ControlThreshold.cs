using DrugControl.Modeling;

namespace DrugControl.Analysis;

/// <summary>
/// The least constant level at which one control, with the others at 0, brings the reproduction number down to 1; null if none
/// does. With no <see cref="Control"/>, all act together and the level is a share of each one's maximum.
/// </summary>
internal sealed record ControlThreshold(string? Control, double? Level, double? AtMaximum)
{
    private const int ScanSteps = 32, Bisections = 40;

    public static IReadOnlyList<ControlThreshold> AllOf(FrozenModel model, NextGeneration generation, CancellationToken cancellation)
    {
        IReadOnlyList<Programme> programmes = model.Scenario.Programmes;
        double? Under(Func<Programme, double> level)
        {
            cancellation.ThrowIfCancellationRequested();
            return generation.At(model.With([.. programmes.Select(p => (p.Name, level(p)))])).Value;
        }

        List<ControlThreshold> thresholds =
            [.. programmes.Select(one => Search(one.Name, Math.Clamp(0, one.Min, one.Max), one.Max, level => Under(p => p == one ? level : 0)))];
        if (programmes.Count > 1)
            thresholds.Add(Search(null, 0, 1, share => Under(p => Math.Max(p.Min, share * p.Max))));
        return thresholds;
    }

    // A scan comes first because more of a control need not always lower the number.
    private static ControlThreshold Search(string? control, double low, double high, Func<double, double?> number)
    {
        double above = low;
        for (int step = 0; step <= ScanSteps; step++)
        {
            double below = double.Lerp(low, high, (double)step / ScanSteps);
            if (number(below) < 1)
            {
                for (int i = 0; i < Bisections && step > 0; i++)
                {
                    double middle = (above + below) / 2;
                    (above, below) = number(middle) < 1 ? (above, middle) : (middle, below);
                }

                return new(control, below, number(high));
            }

            above = below;
        }

        return new(control, null, number(high));
    }
}
