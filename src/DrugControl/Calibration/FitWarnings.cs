using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Calibration;

/// <summary>What a reader must know before trusting a fit.</summary>
internal static class FitWarnings
{
    private const double Entangled = 0.99;

    // With fewer events than this for each fitted value, the likelihood is far from normal.
    private const double FewEvents = 10;

    // The rise in χ² that bounds a 95% interval for one value.
    private const double AsGood = 3.84;

    // Another optimum's value differs if it is this many standard errors away, and by more than the share that rough ends can be out.
    private const double DistinctErrors = 4, DistinctShare = 1e-3;

    public static IEnumerable<string> Of(Fit fit) =>
        [.. OnMisfit(fit), .. OnCounts(fit), .. OnIdentity(fit), .. OnBounds(fit), .. OnSearch(fit)];

    private static IEnumerable<string> OnMisfit(Fit fit)
    {
        if (fit.Scenario.Regions.Count > 0)
            yield return "The regions play no part in the fit, which is of one place with the scenario's own values.";
        if (fit.DegreesOfFreedom <= 0)
            yield return "There are no more observations than fitted values, so a close fit is no evidence for the model.";
        if (fit.Widening > 1)
        {
            yield return $"The model misses the data {PastFit.BeyondErrors}: χ² is {Numbers.Text(fit.ChiSquare)} on "
                + $"{Wording.Count(fit.DegreesOfFreedom, "degree")} of freedom. The standard errors should be "
                + $"{Numbers.Text(fit.Widening, 3)} times as wide, and the uncertainty that is carried forward allows for that.";
        }
    }

    private static IEnumerable<string> OnCounts(Fit fit)
    {
        foreach (ObservedSeries series in fit.Predictor.Series.Where(series => series.Dispersion > 1))
        {
            yield return $"The counts of {series.Label} miss the model {PastFit.BeyondChance}: their variance is "
                + $"{Numbers.Text(series.Dispersion, 3)} times their mean. The errors, and so χ², allow for that, "
                + "but the model may lack something.";
        }

        if (fit.Predictor.Series.All(series => series.IsCount)
            && fit.Series.Sum(series => series.Points.Where(p => p.Between is null).Sum(p => p.Observed)) < FewEvents * fit.Values.Count)
            yield return "The known counts hold few events for each fitted value, so the standard errors are only a rough guide.";
    }

    private static IEnumerable<string> OnIdentity(Fit fit)
    {
        IReadOnlyList<FittedValue> values = fit.Values;
        foreach (int[] group in fit.Covariance.Confounded())
        {
            string names = Wording.List(group.Select(k => values[k].Name));
            yield return group.Length == 1
                ? $"The data say nothing about {names}: its value is arbitrary, and it has no standard error."
                : $"The data cannot tell {names} apart: other values fit equally well, and they have no standard errors. "
                + "Fix one from another source.";
        }

        string[] pairs =
        [
            .. from j in Enumerable.Range(0, values.Count)
               from k in Enumerable.Range(j + 1, values.Count - j - 1)
               where Math.Abs(fit.Covariance.Correlation(j, k)) > Entangled
               select $"{values[j].Name} from {values[k].Name}",
        ];
        if (pairs.Length > 0)
            yield return $"The data can hardly tell {Wording.List(pairs, "or")}: the correlation is beyond ±{Numbers.Text(Entangled)}.";
        if (values.Where(value => value.IsVague).Select(value => value.Name).ToList() is [_, ..] vague)
            yield return $"The data say little about {Wording.List(vague)}: "
                + "the standard error exceeds the value, or half the width of the bounds.";
    }

    private static IEnumerable<string> OnBounds(Fit fit) => fit.Values.Where(value => value.IsOnBound).Select(value =>
        $"The fit puts {value.Name} on its {(value.Value == value.Bounds.Low ? "lower" : "upper")} bound, {Numbers.Text(value.Value)}. "
        + "The bound sets this value, not the data, and its standard error is only a guide.");

    private static IEnumerable<string> OnSearch(Fit fit)
    {
        var box = new SearchBox(fit.Predictor.Unknowns);
        double widening = fit.Widening;
        foreach (LevenbergMarquardt end in fit.Search.Ends.Where(
            end => end.HasConverged && end.Deviance < fit.Search.Best.Deviance + (AsGood * widening * widening)))
        {
            string[] differences = [.. fit.Values.Zip(box.Point(end.Position))
                .Where(pair => Math.Abs(pair.Second - pair.First.Value)
                    > Math.Max(DistinctErrors * widening * pair.First.StandardError, DistinctShare * Math.Abs(pair.Second)))
                .Select(pair => $"{pair.First.Name} = {Numbers.Text(pair.Second)}")];
            if (differences.Length == 0)
                continue;
            yield return $"Quite different values fit about as well: {Wording.List(differences)}. The standard errors do not cover them.";
            break;
        }

        if (fit.Search is { Agreeing: 1, Ends.Count: > 1 and var count })
            yield return $"Only one of {Wording.Count(count, "start")} reached this fit, so a better one may exist. Try more starts.";
    }
}
