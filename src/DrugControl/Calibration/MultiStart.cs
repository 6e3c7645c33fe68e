using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Calibration;

/// <summary>The best optimum from several starts, and the rough ends of all of them.</summary>
internal sealed record MultiStart(LevenbergMarquardt Best, IReadOnlyList<LevenbergMarquardt> Ends)
{
    private const int MostRounds = 3, RoughIterations = 80, Finalists = 3;
    private const long RoughWork = 2_000_000, FineWork = 200_000_000;

    // Finished fits whose χ² agree to this share, plus this amount, differ only by the error of integration.
    private const double TieShare = 1e-7, TieFloor = 1e-9;

    // Likewise for rough ends, which stop sooner and on a coarser integration.
    private const double RoughShare = 1e-3, RoughFloor = 0.01;

    /// <summary>How many starts ended at about the best χ².</summary>
    public int Agreeing => Math.Max(1, Ends.Count(end => end.Deviance <= Best.Deviance + Slack(Best.Deviance)));

    /// <exception cref="NoAnswerException">The model runs nowhere, or the best fit did not converge.</exception>
    public static MultiStart Search(Predictor predictor, double[] guess, CalibrateOptions options, CancellationToken cancellation)
    {
        List<LevenbergMarquardt> ends =
            Explore(predictor, StartingPoints.Scattered(predictor, guess, options, cancellation), options, cancellation);
        for (int round = 0; round < MostRounds && options.Starts > 1 && ends.MinBy(end => end.Deviance) is { } leader; round++)
        {
            ends.AddRange(
                Explore(predictor, StartingPoints.Beyond(predictor, leader.Position, options.Starts, cancellation), options, cancellation));
            if (ends.Min(end => end.Deviance) > leader.Deviance - Slack(leader.Deviance))
                break;
        }

        LevenbergMarquardt[] finished = [.. Promising(ends)
            .Select(end => LevenbergMarquardt.From(end.Position, predictor, Predictor.Fine, options.MostIterations, FineWork))
            .OfType<LevenbergMarquardt>()];
        if (finished.Length == 0)
        {
            throw new NoAnswerException(
                NoAnswerReason.Diverged,
                "The model could not be run to the end of the data from any start: it diverges, is too stiff, or an observed formula is "
                + "undefined. Check the times and the series, give first guesses at which 'simulate' works, and narrow the bounds.");
        }

        LevenbergMarquardt least = finished.MinBy(end => end.Deviance)!;
        double tie = (least.Deviance * (1 + TieShare)) + TieFloor;
        LevenbergMarquardt? best = finished.FirstOrDefault(end => end.HasConverged && end.Deviance <= tie);
        return new MultiStart(best ?? throw NotConverged(predictor, least), ends);
    }

    private static double Slack(double chiSquare) => RoughFloor + (RoughShare * chiSquare);

    private static List<LevenbergMarquardt> Explore(
        Predictor predictor, double[][] starts, CalibrateOptions options, CancellationToken cancellation)
    {
        var found = new LevenbergMarquardt?[starts.Length];
        int done = 0;
        Cores.For(starts.Length, Descend, cancellation);
        return [.. found.OfType<LevenbergMarquardt>()];

        void Descend(int start)
        {
            found[start] = LevenbergMarquardt.From(
                starts[start], predictor, Predictor.Rough, Math.Min(RoughIterations, options.MostIterations), RoughWork);
            options.Progress?.Invoke($"Fitting: {Interlocked.Increment(ref done)} of {starts.Length} starts");
        }
    }

    // Where the data leave a choice, the end that the author's guess leads to comes first. One that was cut short may yet be best.
    private static IEnumerable<LevenbergMarquardt> Promising(List<LevenbergMarquardt> ends)
    {
        LevenbergMarquardt[] ranked = [.. ends.OrderBy(end => end.Deviance)];
        return ends.Take(1).Where(own => own.Deviance <= ranked[0].Deviance + Slack(ranked[0].Deviance))
            .Concat(ranked.Take(1))
            .Concat(ranked.Take(Finalists).Where(end => !end.HasConverged))
            .Distinct();
    }

    private static NoAnswerException NotConverged(Predictor predictor, LevenbergMarquardt end)
    {
        IEnumerable<string> values = predictor.Unknowns.Zip(
            new SearchBox(predictor.Unknowns).Point(end.Position), (unknown, value) => $"{unknown.Name} = {Numbers.Text(value)}");
        return new NoAnswerException(
            NoAnswerReason.NotConverged,
            $"The fit did not converge. It stopped at χ² = {Numbers.Text(end.Deviance)}, with {Wording.List(values)}. "
            + "Fit fewer values, or narrow the bounds to where the model runs and no compartment starts below 0.");
    }
}
