using DrugControl.Analysis;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Correlation = DrugControl.Modeling.Correlation;

namespace DrugControl.Tests.Analysis;

public class ParameterSamplerTests
{
    private const double Open = double.PositiveInfinity;

    // The last three columns are SciPy's quantiles at 0.001, 0.3 and 0.975.
    [Theory]
    [InlineData("Uniform", 2, 0, 1, 5, 1.004, 2.2, 4.9)]
    [InlineData("Triangular", 2, 0, 1, 5, 1.063245553, 2.101724651, 4.452277442)]
    [InlineData("Normal", 1, 2, 0, Open, 0.003926110091, 1.080114596, 5.226646196)]
    [InlineData("Normal", -1, 2, -Open, Open, -7.180464612, -2.048801025, 2.919927969)]
    [InlineData("Normal", 1, 2, -1, 2, -0.9956009398, 0.05619065354, 1.925020544)]
    [InlineData("Lognormal", 3, 2, -Open, Open, 0.3832082494, 1.816209752, 8.192984443)]
    [InlineData("Lognormal", 3, 2, 2, 9, 2.002032908, 2.673290393, 7.620003756)]
    [InlineData("Gamma", 500, 100, -Open, Open, 246.7390527, 443.1330698, 714.2019519)]
    [InlineData("Gamma", 1, 3, -Open, Open, 5.511239677e-27, 0.0001084789073, 9.452287074)]
    [InlineData("Gamma", 500, 100, 450, 800, 450.1731744, 500.1002309, 723.0061329)]
    [InlineData("Gamma", 1, 0.001, -Open, Open, 0.9969126173, 0.9994753579, 1.001960911)]
    [InlineData("Gamma", 1, 1e-05, -Open, Open, 0.999969098, 0.999994756, 1.0000196)]
    [InlineData("Beta", 0.3, 0.1, -Open, Open, 0.06528999639, 0.2413525888, 0.5120293453)]
    [InlineData("Beta", 0.4, 0.45, -Open, Open, 2.660456686e-38, 7.346267306e-05, 1)]
    [InlineData("Beta", 1e-05, 5e-06, -Open, Open, 1.071365861e-06, 6.90927562e-06, 2.191816545e-05)]
    [InlineData("Beta", 0.3, 0.1, 0.25, 0.9, 0.2501767607, 0.301681357, 0.5311848864)]
    [InlineData("Beta", 0.5, 0.001, -Open, Open, 0.4969097879, 0.4994755981, 0.5019599623)]
    public void Quantiles_match_SciPy(
        string kind, double value, double sd, double low, double high, double first, double second, double third)
    {
        var marginal = new Marginal("p", value, new Distribution(Enum.Parse<DistributionKind>(kind), low, high, sd));
        Near.Equal(first, marginal.Quantile(0.001), 1e-6);
        Near.Equal(second, marginal.Quantile(0.3), 1e-6);
        Near.Equal(third, marginal.Quantile(0.975), 1e-6);
    }

    [Fact]
    public void Tabulated_quantiles_invert_the_distribution_and_never_fall()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 60; trial++)
        {
            (double a, double b) = (Math.Pow(10, 4 - (4.5 * random.NextDouble())), Math.Pow(10, 4 - (4.5 * random.NextDouble())));
            double p = 0.001 + (0.998 * random.NextDouble());
            var gamma = new Marginal("g", a / b, new Distribution(DistributionKind.Gamma, -Open, Open, Math.Sqrt(a) / b));
            var beta = new Marginal("b", a / (a + b), new Distribution(DistributionKind.Beta, -Open, Open, new Beta(a, b).StdDev));
            Assert.Equal(p, Gamma.CDF(a, b, gamma.Quantile(p)), 1e-6);
            Assert.Equal(p, Beta.CDF(a, b, beta.Quantile(p)), 1e-6);
            foreach (Marginal marginal in new[] { gamma, beta })
            {
                double[] values = [.. Enumerable.Range(-400, 801).Select(k => marginal.Quantile(Marginal.NormalProbability(k / 45.0)))];
                Assert.All(values, value => Assert.True(double.IsFinite(value)));
                Assert.Equal(values.Order(), values);
            }
        }
    }

    [Fact]
    public void A_draw_depends_only_on_its_seed_and_number()
    {
        var sampler = new ParameterSampler([new("fixed", "", 7), Normal("a"), Normal("b")], [new("a", "b", 0.5)]);
        double[] Draw(int seed, int number)
        {
            double[] values = [7, 0, 0];
            sampler.Draw(seed, number, values);
            return values;
        }

        double[] first = Draw(3, 41);
        Assert.NotEqual(first, Draw(3, 42));
        Assert.NotEqual(first, Draw(4, 41));
        Assert.Equal(first, Draw(3, 41));
        Assert.Equal(7, first[0]);
    }

    [Theory]
    [InlineData(-0.7)]
    [InlineData(1)]
    public void Draws_and_hypercubes_keep_the_correlations(double coefficient)
    {
        const int Count = 20_000;
        var sampler = new ParameterSampler([Normal("a"), Normal("b"), Normal("c")], [new Correlation("c", "a", coefficient)]);
        double[][] rows = [.. Enumerable.Range(0, Count).Select(_ => new double[3])];
        for (int i = 0; i < Count; i++)
            sampler.Draw(1, i, rows[i]);
        double[][] drawn = [.. Enumerable.Range(0, 3).Select(k => rows.Select(row => row[k]).ToArray())];
        foreach (double[][] columns in new[] { drawn, sampler.LatinHypercube(Count, 1) })
        {
            Assert.Equal(coefficient, MathNet.Numerics.Statistics.Correlation.Pearson(columns[0], columns[2]), 0.015);
            Assert.Equal(0, MathNet.Numerics.Statistics.Correlation.Pearson(columns[0], columns[1]), 0.025);
            Assert.Equal(2, columns[2].StandardDeviation(), 0.04);
        }
    }

    [Theory]
    [InlineData("", 0.003926110091)]
    [InlineData(", range: [-.inf, .inf]", 1 - (2 * 3.090232306))]
    public void A_positive_normal_stops_at_0_only_when_it_has_no_range(string range, double lowest)
    {
        Scenario scenario = SmallModels.Load(
            $"compartments: {{X: 1}}\nparameters: {{k: {{value: 1, distribution: normal, sd: 2{range}}}}}\nequations: {{X: k}}");
        Near.Equal(lowest, ParameterSampler.Of(scenario).Quantile(0, 0.001), 1e-6);
    }

    [Fact]
    public void A_hypercube_has_one_value_in_each_slice()
    {
        var sampler = new ParameterSampler([new("u", "", 1) { Distribution = new(DistributionKind.Uniform, 0, 50) }], []);
        Assert.Equal(Enumerable.Range(0, 50), sampler.LatinHypercube(50, 9)[0].Select(value => (int)value).Order());
    }

    [Fact]
    public void Contradictory_correlations_are_refused() => Assert.Throws<InputException>(() =>
        new ParameterSampler([Normal("a"), Normal("b"), Normal("c")], [new("a", "b", 0.9), new("b", "c", 0.9), new("a", "c", -0.9)]));

    private static Parameter Normal(string name) => new(name, name, 0) { Distribution = new(DistributionKind.Normal, -Open, Open, 2) };
}
