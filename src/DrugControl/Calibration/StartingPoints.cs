using DrugControl.Numerics;

namespace DrugControl.Calibration;

/// <summary>Positions in the <see cref="SearchBox"/> from which a descent is worth its cost.</summary>
internal static class StartingPoints
{
    private const int CandidatesPerStart = 10, ScanPoints = 40;

    // A dip must be this share below its neighbours, or the noise of rough integration on a plateau would count.
    private const double LeastDip = 1e-4;

    /// <summary>The scenario's own values, then the best of many random positions.</summary>
    public static double[][] Scattered(Predictor predictor, double[] guess, CalibrateOptions options, CancellationToken cancellation)
    {
        var box = new SearchBox(predictor.Unknowns);
        double[][] candidates =
            [.. Enumerable.Range(0, CandidatesPerStart * (options.Starts - 1)).Select(n => box.Scattered(options.Seed, n))];
        double[] misfits = Misfits(predictor, candidates, cancellation);
        IEnumerable<int> ranked = Enumerable.Range(0, misfits.Length).Where(n => double.IsFinite(misfits[n])).OrderBy(n => misfits[n]);
        return [box.Position(guess), .. ranked.Take(options.Starts - 1).Select(n => candidates[n])];
    }

    /// <summary>
    /// The other dips in χ² that are met by moving one unknown at a time from an optimum across its bounds. A period or a date
    /// has many narrow ones, which show only once the rest are about right.
    /// </summary>
    public static double[][] Beyond(Predictor predictor, double[] optimum, int most, CancellationToken cancellation)
    {
        double[][] scan = [.. Enumerable.Range(0, optimum.Length * ScanPoints)
            .Select(n => optimum.Select((own, k) => k == n / ScanPoints ? Share(n) : own).ToArray())];
        double[] misfits = Misfits(predictor, scan, cancellation);
        return [.. Enumerable.Range(0, scan.Length).Where(IsOtherDip).OrderBy(n => misfits[n]).Take(most).Select(n => scan[n])];

        static double Share(int n) => n % ScanPoints / (ScanPoints - 1.0);

        bool IsOtherDip(int n) => Math.Abs(Share(n) - optimum[n / ScanPoints]) > Share(1)
            && (Share(n) == 0 || misfits[n] < misfits[n - 1] * (1 - LeastDip))
            && (Share(n) == 1 || misfits[n] < misfits[n + 1] * (1 - LeastDip));
    }

    private static double[] Misfits(Predictor predictor, double[][] positions, CancellationToken cancellation)
    {
        var box = new SearchBox(predictor.Unknowns);
        var misfits = new double[positions.Length];
        Cores.For(misfits.Length, n =>
            misfits[n] = predictor.Values(box.Point(positions[n]), Predictor.Rough)?.Deviance ?? double.PositiveInfinity, cancellation);
        return misfits;
    }
}
