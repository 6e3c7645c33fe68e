using System.Text.Json.Nodes;
using DrugControl.Analysis;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Analysis;

public class SensitivityTests
{
    [Fact]
    public void PRCC_and_p_values_match_SciPys_correlation_of_residuals()
    {
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, 15).Select(value)];
        double[][] inputs = [Column(i => i * 7 % 15), Column(i => (i * i % 17) + (i / 100.0)), Column(i => i * 4 % 11)];
        double[] outcome = Column(i => (inputs[0][i] * inputs[0][i]) - (9 * inputs[1][i]) + (40 * (i * 5 % 7)));
        (double, double)[] expected = [(0.623520629, 0.022783445), (-0.537414916, 0.058216464), (0.145293184, 0.635782269)];
        foreach (((double prcc, double p), PartialRank got) in expected.Zip(PartialRanks.Of(inputs, outcome)))
        {
            Assert.Equal(prcc, got.Coefficient, 1e-8);
            Assert.Equal(p, got.PValue, 1e-8);
        }
    }

    [Theory]
    [InlineData("X", 0.232544158)]
    [InlineData("burden", 5.22663757)]
    public void An_outcome_of_decay_has_its_exact_mean(string outcome, double mean)
    {
        // With k uniform on 0.1 to 0.2: the means of exp(-10k), and of (1 - exp(-10k)) / k.
        using var folder = new TempFolder();
        string file = folder.Write("decay.yaml", SmallModels.File(
            "compartments: {X: 1, Y: 1}\nparameters: {k: {value: 0.15, range: [0.1, 0.2]}, m: {value: 1, range: [0.5, 2]}}\nequations: {X: "
                + "-k * X, Y: -m * Y}",
            "objective: {burden: X}"));
        JsonNode sampled = Tool.Json("analyze", file, "--outcome", outcome, "--samples", "200")["sensitivity"];
        Near.Equal(mean, (double)sampled["mean"], 2e-4);
        Assert.Equal(-1, (double)sampled["prcc"]["k"], 1e-6);
        Assert.Equal(0, (double)sampled["prcc"]["m"]);
    }

    [Fact]
    public void The_seed_decides_the_samples()
    {
        string Sampled(string seed) =>
            Tool.Json("analyze", "light-heavy", "--samples", "50", "--seed", seed)["sensitivity"]["prcc"].ToJsonString();
        Assert.Equal(Sampled("2"), Sampled("2"));
        Assert.NotEqual(Sampled("2"), Sampled("3"));
    }
}
