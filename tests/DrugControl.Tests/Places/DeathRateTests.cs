using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Tests.Support;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace DrugControl.Tests.Places;

public class DeathRateTests
{
    private const double Usual = 1.6e-4;

    private static DeathCount[] Years(double people, params double[] counts) =>
        [.. counts.Select((count, i) => new DeathCount(2020 + i, 1, count, count, people))];

    [Theory]
    [InlineData(4, 4)]
    [InlineData(1, 9)]
    [InlineData(0, 40)]
    public void A_count_or_a_range_gives_the_moments_of_the_posterior(int least, int most)
    {
        double Moment(int power) => Integrate.OnClosedInterval(
            rate => Math.Pow(rate, power) * Gamma.PDF(3, 1.5, rate) * Enumerable.Range(
                least, most - least + 1).Sum(k => Poisson.PMF(2.5 * rate, k)),
            1e-9, 40, 1e-12);

        PoissonGamma belief = new PoissonGamma(3, 2).Given(least, most, 2.5);

        double mean = Moment(1) / Moment(0);
        Near.Equal(mean, belief.Mean, 1e-7);
        Near.Equal(Math.Sqrt((Moment(2) / Moment(0)) - (mean * mean)), belief.StandardDeviation, 1e-6);
    }

    [Fact]
    public void Many_deaths_follow_the_latest_year_and_few_follow_them_all()
    {
        Near.Equal(2289, 12e6 * DeathRates.Of(Years(12e6, 4456, 4230, 3805, 2289), Usual).Mean, 0.01);
        Assert.InRange(5000 * DeathRates.Of(Years(5000, 2, 3, 1, 0), Usual).Mean, 0.9, 1.5);
        Assert.InRange(5000 * DeathRates.Of(Years(5000, 0, 0, 0, 0), Usual).Mean, 0.1, 0.5);
    }

    [Fact]
    public void Small_places_are_nearer_the_truth_for_borrowing_from_the_whole()
    {
        var random = new Random(3);
        double[] people = [.. Enumerable.Range(0, 200).Select(_ => Math.Pow(10, 3.3 + (2.5 * random.NextDouble())))];
        double[] truth = [.. people.Select(_ => 4e-4 * Gamma.Sample(random, 8, 8))];
        DeathCount[][] counts = [.. people.Zip(
            truth, (size, rate) => Years(size, Poisson.Sample(random, 1.5 * size * rate), Poisson.Sample(random, size * rate)))];

        (double[] rates, DeathCount[] whole) =
            DeathRates.OfEach([.. people.Zip(counts, (size, own) => (size, (IReadOnlyList<DeathCount>)own))], Usual);

        double Error(Func<int, double> rate) =>
            Enumerable.Range(0, people.Length).Where(i => people[i] < 20_000).Sum(i => Math.Pow(rate(i) - truth[i], 2));
        Assert.True(Error(i => rates[i]) < 0.5 * Error(i => counts[i][1].Count / people[i]));
        Assert.True(Error(i => rates[i]) < Error(i => DeathRates.Of(counts[i], Usual).Mean));
        Assert.Equal(counts.Sum(own => own[1].Count), whole[1].Count);
        Near.Equal(whole[1].Count, rates.Zip(people, (rate, size) => rate * size).Sum(), 0.01);
    }

    [Fact]
    public void A_place_that_lacks_the_latest_year_follows_the_others()
    {
        (double[] rates, _) = DeathRates.OfEach([(1e7, Years(1e7, 2000, 1000)), (1e7, Years(1e7, 6000)), (1e7, [])], Usual);

        Near.Equal(1000, 1e7 * rates[0], 0.06);
        Near.Equal(3000, 1e7 * rates[1], 0.06);
        Assert.InRange(1e7 * rates[2], 1000, 3000);
    }
}
