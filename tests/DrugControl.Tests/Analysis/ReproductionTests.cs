using DrugControl.Analysis;
using DrugControl.Input;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Analysis.SmallModels;

namespace DrugControl.Tests.Analysis;

public class ReproductionTests
{
    private const string Open = """
        compartments: {S: 900, I: 60, R: 40}
        parameters: {beta: 0.6, gamma: 0.2, mu: 0.05}
        define: {N: S + I + R}
        flows:
          birth: -> S; 100
          start: S -> I; beta * S * I / N
          stop: I -> R; gamma * I
          death_S: S -> ; mu * S
          death_I: I -> ; mu * I
          death_R: R -> ; mu * R
        reproduction: {compartments: [I], new: {I: start}}
        """;

    [Theory]
    [InlineData("-> S; 100", "-> S; 100", 2.4)]
    [InlineData("-> S; 100", "-> S; mu * N", 2.4)]
    [InlineData("-> S; 100", "-> S; 0.05 * N", 2.4)]
    [InlineData("-> S; 100", "-> S; 5e7", 2.4)]
    [InlineData("S * I / N", "S * I / 1000", 4.8)]
    [InlineData("S * I / N", "S * max(0, I) / N", 2.4)]
    [InlineData("S * I / N", "S * I^2 / N", 0)]
    [InlineData("gamma * I", "min(gamma * I, 5)", 2.4)]
    public void R0_matches_the_closed_form(string from, string to, double r0) =>
        Near.Equal(r0, NextGeneration.Of(Load(Open.Replace(from, to))).Value.Value, 1e-11);

    [Fact]
    public void A_logistic_population_is_taken_at_its_capacity_not_at_zero() => Near.Equal(
        0.6 * 90 / 0.25, NextGeneration.Of(
            Load(Open.Replace("-> S; 100", "-> S; 0.5 * N * (1 - N / 100000)").Replace("I / N", "I / 1000"))).Value.Value, 1e-11);

    [Theory]
    [InlineData("-> S; 100", "-> S; 0.06 * N", "grows without limit")]
    [InlineData("-> S; 100", "-> S; 0.04 * N", "dies out")]
    [InlineData("S * I / N", "S * (I + 1) / N", "no drug-free equilibrium and no threshold")]
    [InlineData("S * I / N", "S * sqrt(I) / N", "no slope")]
    [InlineData("death_R: R -> ;", "relapse: R -> I; 0.1 * R\n  death_R: R -> ;", "R is not among the reproduction compartments")]
    [InlineData("{I: start}", "{I: start + 1}", "is not 0 when nobody uses")]
    [InlineData("{I: start}", "{I: -start}", "falls as I grows")]
    [InlineData("{I: start}", "{I: start / 10}", "missing from 'new'")]
    [InlineData("[I], new: {I: start}", "[I, R], new: {I: start, R: 2 * stop}", "more than I really adds")]
    [InlineData("reproduction: {compartments: [I], new: {I: start}}", "", "Add a 'reproduction' section")]
    public void Where_there_is_no_R0_it_says_why(string from, string to, string reason)
    {
        ModelAnalysis analysis = Analyzer.Analyze(Load(Open.Replace(from, to)));
        Assert.Null(analysis.R0);
        Assert.Contains(reason, analysis.WhyNoR0);
    }

    [Fact]
    public void Use_that_starts_without_contact_is_not_taken_for_a_dying_population()
    {
        ModelAnalysis analysis = Analyzer.Analyze(ScenarioFile.Load(Repository.Classic("battista-no-r0")));
        Assert.Null(analysis.R0);
        Assert.StartsWith("Use starts without contact: people enter A", analysis.WhyNoR0);
        Near.Equal(1, Assert.Single(analysis.Equilibria).State.Values.Sum(), 1e-9);
    }

    [Fact]
    public void A_closed_population_that_starts_by_itself_is_not_said_to_die_out() => Assert.StartsWith(
        "Use starts without contact", NextGeneration.Of(Load(ClosedSirs.Replace("beta * S * I / N", "beta * S * I / N + 0.01 * S"))).WhyNot);

    [Fact]
    public void What_grows_is_named_since_it_need_not_be_the_population() => Assert.Contains(
        "price grows without limit",
        NextGeneration.Of(Load(
            Open.Replace("R: 40", "R: 40, price: 1").Replace("I / N", "I / N / price") + "\nequations: {price: 0.1 * price}")).WhyNot);

    [Fact]
    public void A_memory_of_use_that_fades_is_not_a_population_that_dies_out() => Near.Equal(0.6 / 0.2, NextGeneration.Of(Load("""
        compartments: {U: 100, memory: 10}
        flows:
          start: -> U; 0.6 * U * exp(-memory / 50)
          stop: U -> ; 0.2 * U
        equations: {memory: U - 0.1 * memory}
        reproduction: {compartments: [U], new: {U: start}}
        """)).Value.Value, 1e-11);

    [Fact]
    public void A_parameter_that_must_equal_another_has_no_elasticity()
    {
        IReadOnlyDictionary<string, double> elasticities = Analyze(Open.Replace("-> S; 100", "-> S; 0.05 * N")).Elasticities;
        Assert.Equal(double.NaN, elasticities["mu"]);
        Assert.Equal(-0.8, elasticities["gamma"], 1e-7);
    }

    [Fact]
    public void Closed_groups_keep_their_own_sizes()
    {
        ReproductionNumber number = NextGeneration.Of(Load("""
            compartments: {S1: 50, I1: 50, R1: 0, S2: 890, I2: 0, R2: 10}
            flows:
              a: S1 -> I1; 0.01 * S1 * (I1 + I2)
              b: S2 -> I2; 0.001 * S2 * (I1 + I2)
              c: I1 -> R1; I1
              d: I2 -> R2; I2
            reproduction: {compartments: [I1, I2], new: {I1: a, I2: b}}
            """));
        Near.Equal((0.01 * 100) + (0.001 * 900), number.Value.Value, 1e-10);
    }

    [Fact]
    public void The_least_level_of_a_control_matches_the_closed_form()
    {
        string model =
            Open.Replace("beta * S", "(1 - u) * beta * S").Replace("gamma * I", "(gamma + 0.1 * v) * I") + "\ncontrols: {u: {}, v: {}}";
        IReadOnlyList<ControlThreshold> thresholds = Analyze(model).Thresholds;
        Near.Equal(1 - (1 / 2.4), thresholds[0].Level.Value, 1e-10);
        Assert.Null(thresholds[1].Level);
        Near.Equal(0.6 / 0.35, thresholds[1].AtMaximum.Value, 1e-10);
        Near.Equal(0.35 / 0.7, thresholds[2].Level.Value, 1e-10);
        Assert.True(thresholds[0].IsEnough);
    }

    [Fact]
    public void Fifty_compartments_work()
    {
        ModelAnalysis analysis = Analyzer.Analyze(Load(Aged(25)));
        Near.Equal(3, analysis.R0.Value, 1e-10);
        Assert.Equal([Stability.Unstable, Stability.Stable], analysis.Equilibria.Select(e => e.Stability));
        Near.Equal(80_000 * (1 - (1 / 3.0)), analysis.Equilibria[1].Prevalence.Value, 1e-9);
    }
}
