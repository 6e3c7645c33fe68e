using DrugControl.Numerics;

namespace DrugControl.Modeling;

/// <summary>Estimates deaths for each resident at the latest count. Many deaths speak for themselves; a few lean on earlier years.</summary>
internal static class DeathRates
{
    /// <summary>The relative variance that a year adds: states' opioid deaths change by about 20% a year.</summary>
    public const double YearlyDrift = 0.04;

    // With no data, a place's rate is known to within 70% of the usual one.
    private const double UsualShape = 2;

    // Places are taken to differ by at least 20%, since a few of them cannot show how much they do.
    private const double LeastSpread = 0.04;

    private const int ProportionalFits = 20;

    /// <summary>The counts are in time order.</summary>
    public static PoissonGamma Of(IReadOnlyList<DeathCount> counts, double usualRate) =>
        Filter(new PoissonGamma(UsualShape, usualRate), counts).Last();

    /// <summary>
    /// Each place's rate at the latest count of any, by empirical Bayes (Marshall, Appl Stat 1991;40:283): its risk relative to the whole
    /// is filtered from a prior that all share. Also gives the whole's counts, with places that lack one filled in.
    /// </summary>
    public static (double[] Rates, DeathCount[] Whole) OfEach(
        IReadOnlyList<(double Population, IReadOnlyList<DeathCount> Counts)> places, double usualRate)
    {
        ILookup<(double, double), (int Place, DeathCount Count)> byTime = places.Index()
            .SelectMany(place => place.Item.Counts.Select(count => (place.Index, count)))
            .OrderBy(entry => entry.count.Middle).ToLookup(entry => TimeOf(entry.count));
        double population = places.Sum(place => place.Population);

        // Deaths are a place's risk times a time's rate, so that a place that lacks a year does not shift that year's rate.
        double[] risks = [.. places.Select(_ => 1.0)], expected = [];
        DeathCount[] pooled = [];
        Dictionary<(double, double), double> rates = [];
        PoissonGamma prior = default;
        for (int pass = 0; pass < ProportionalFits; pass++)
        {
            pooled = [.. byTime.Select(same => Pooled(same, risks))];
            rates = pooled.Select(TimeOf).Zip(Filter(new PoissonGamma(UsualShape, usualRate), pooled).Select(rate => rate.Mean)).ToDictionary();
            expected = [.. places.Select(place => place.Counts.Sum(count => count.PersonYears * rates[TimeOf(count)]))];
            double[] seen = [.. places.Select(place => place.Counts.Sum(count => count.Count))];
            prior = new PoissonGamma(1 / Spread(seen, expected), 1);
            risks = Averaging1([.. seen.Select((count, i) => prior.Given(count, count, expected[i]).Mean)]);
        }

        double latest = rates[TimeOf(pooled[^1])];
        risks = Averaging1([.. places.Select(place => Filter(prior, Expecting(place.Counts)).DefaultIfEmpty(prior).Last().Mean)]);
        return (Array.ConvertAll(risks, risk => risk * latest), [.. pooled.Zip(byTime, Filled)]);

        double[] Averaging1(double[] own)
        {
            double mean = own.Zip(places, (risk, place) => risk * place.Population).Sum() / population;
            return Array.ConvertAll(own, risk => risk / mean);
        }

        DeathCount[] Expecting(IEnumerable<DeathCount> counts) =>
            [.. counts.Select(count => count with { Population = count.Population * rates[TimeOf(count)] })];

        DeathCount Filled(DeathCount sum, IEnumerable<(int Place, DeathCount Count)> parts)
        {
            double scale = parts.Count() == places.Count ? 1 : population / sum.Population;
            return new DeathCount(
                sum.Start, sum.Years, scale * parts.Sum(part => part.Count.Least), scale * parts.Sum(part => part.Count.Most), population);
        }
    }

    private static (double, double) TimeOf(DeathCount count) => (count.Start, count.Years);

    private static DeathCount Pooled(IEnumerable<(int Place, DeathCount Count)> same, double[] risks)
    {
        double deaths = same.Sum(entry => entry.Count.Count);
        return same.First().Count with
        {
            Least = deaths,
            Most = deaths,
            Population = same.Sum(entry => risks[entry.Place] * entry.Count.Population),
        };
    }

    /// <summary>The variance of the places' risks, less what chance explains.</summary>
    private static double Spread(double[] seen, double[] expected)
    {
        double excess = seen.Zip(expected).Where(pair => pair.Second > 0)
            .Sum(pair => (Math.Pow(pair.First - pair.Second, 2) / pair.Second) - 1);
        return Math.Max(LeastSpread, excess / expected.Sum());
    }

    private static IEnumerable<PoissonGamma> Filter(PoissonGamma belief, IReadOnlyList<DeathCount> counts)
    {
        for (int i = 0; i < counts.Count; i++)
        {
            double years = i == 0 ? 0 : counts[i].Middle - counts[i - 1].Middle;
            belief = belief.Drifted(YearlyDrift * years).Given(counts[i].Least, counts[i].Most, counts[i].PersonYears);
            yield return belief;
        }
    }
}
