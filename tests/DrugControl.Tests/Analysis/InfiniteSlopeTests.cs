using DrugControl.Analysis;
using DrugControl.Input;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Analysis.SmallModels;

namespace DrugControl.Tests.Analysis;

public class InfiniteSlopeTests
{
    private const string Sis = """
        compartments: {S: 900, U: 100}
        parameters: {beta: 0.6, gamma: 0.2, z: 0.6}
        controls: {u: {max: 100}}
        flows:
          start: S -> U; beta * S * U / (S + U)
          stop: U -> S; gamma * U + EXTRA
        reproduction: {compartments: [U], new: {U: start}}
        """;

    [Fact]
    public void A_power_of_a_control_at_0_leaves_the_equilibrium_of_the_closed_form()
    {
        Equilibrium only = Assert.Single(Analyzer.Analyze(ScenarioFile.Load(Repository.Classic("behrens"))).Equilibria);
        double light = 50000 / (0.163 + 0.024 - (0.61 * Math.Exp(-7 * 0.024 / 0.062)));
        Near.Equal(light, only.State["L"], 1e-10);
        Near.Equal(light * 0.024 / 0.062, only.State["H"], 1e-10);
        Assert.Equal(Stability.Stable, only.Stability);
    }

    [Theory]
    [InlineData("sqrt(u) * U")]
    [InlineData("u * sqrt(U)")]
    [InlineData("sqrt(u * U)")]
    [InlineData("(u / U)^z * U")]
    [InlineData("(u / (U + 1))^0.6 * U")]
    [InlineData("u^z * U^(1 - z)")]
    [InlineData("sqrt(max(0, U - 5000))")]
    public void A_term_that_is_switched_off_changes_nothing(string extra)
    {
        AnalysisReport report = Analyze(Sis.Replace("EXTRA", extra));
        Near.Equal(3, report.Analysis.R0.Value, 1e-11);
        Assert.Equal(-1, report.Elasticities["gamma"], 1e-7);
        Assert.Equal([Stability.Unstable, Stability.Stable], report.Analysis.Equilibria.Select(e => e.Stability));
        Near.Equal(2000 / 3.0, report.Analysis.Equilibria[1].State["U"], 1e-10);
    }

    [Theory]
    [InlineData("0.1 * sqrt(u) * U", 16)]
    [InlineData("0.1 * sqrt(u / (U + 1)) * U", 16)]
    public void The_least_level_under_a_root_matches_the_closed_form(string extra, double level) =>
        Near.Equal(level, Analyze(Sis.Replace("EXTRA", extra)).Thresholds[0].Level.Value, 1e-9);

    [Fact]
    public void Levels_that_have_no_R0_are_not_said_to_fail()
    {
        ControlThreshold threshold = Analyze(Sis.Replace("EXTRA", "(u / U)^z * U")).Thresholds[0];
        Assert.Null(threshold.Level);
        Assert.False(threshold.IsDecided);
    }

    [Theory]
    [InlineData("U^1.02", 0)]
    [InlineData("(U + U^1.05)", 3)]
    [InlineData("sqrt(U) * sqrt(U)", 3)]
    [InlineData("sqrt(U^2 + U^3)", 3)]
    public void A_slope_that_exists_only_as_a_limit_is_found(string contact, double r0) => Assert.Equal(
        r0, NextGeneration.Of(Load(Sis.Replace("EXTRA", "0").Replace("S * U /", $"S * {contact} /"))).Value.Value, 1e-9);

    // With s = sqrt(U), an endemic state has 0.6·s·(1 - s² / 1000) = 0.2·s + u, which s = 10 solves at u = 3.4.
    [Theory]
    [InlineData("u * sqrt(U)")]
    [InlineData("sqrt(u^2 / U) * U")]
    public void A_steep_outflow_makes_the_empty_state_stable_with_a_watershed_above_it(string extra)
    {
        ModelAnalysis analysis = Analyzer.Analyze(Load(Sis.Replace("EXTRA", extra)), new Dictionary<string, double> { ["u"] = 3.4 });
        Assert.Contains("U falls ever faster", analysis.WhyNoR0);
        Assert.Equal([Stability.Stable, Stability.Unstable, Stability.Stable], analysis.Equilibria.Select(e => e.Stability));
        Near.Equal(100, analysis.Equilibria[1].State["U"], 1e-9);
        Assert.Equal(analysis.Attraction.Fates.Count, analysis.Attraction.Count(Fate.Settles));
    }

    [Theory]
    [InlineData("{A: 2 * A^0.3 - A, B: 1 - B}", Stability.Unstable)]
    [InlineData("{A: A^0.4 - A^0.3, B: 1 - B}", Stability.Stable)]
    [InlineData("{A: A^0.3 - 9 * A^0.4, B: 1 - B}", Stability.Unstable)]
    [InlineData("{A: -sqrt(A), B: B - 1}", Stability.Unstable)]
    [InlineData("{A: (B - 1)^2 - sqrt(A), B: 1 - B}", Stability.Undecided)]
    public void An_infinite_slope_gets_a_true_verdict_or_none(string equations, Stability verdict)
    {
        var model = new FrozenModel(Load($"compartments: {{A: 1, B: 1}}\nequations: {equations}"));
        var system = new SteadySystem(model, model.Given, [0, 1], model.Given.Initial);
        Assert.Equal(verdict, new Equilibrium(system, [0, 1]).Stability);
    }

    // Each compartment alone decays, and both slopes along the axes are 0, yet together they grow.
    [Fact]
    public void Slopes_that_depend_on_the_direction_give_no_verdict()
    {
        var model = new FrozenModel(Load("compartments: {A: 1, B: 1}\nequations: {A: 3 * sqrt(A * B) - A, B: 3 * sqrt(A * B) - B}"));
        Assert.Equal(Stability.Undecided, Assert.Single(Analyzer.Analyze(model, default).Equilibria).Stability);
    }

    // The roots are SciPy's, by Brent's method between all the changes of sign on a grid from 1e-30 to 1e8.
    [Theory]
    [InlineData("tragler-500-years", 0, Stability.Unstable, new[] { 0, 14944436.1332001 })]
    [InlineData("tragler-500-years", 1e7, Stability.Unstable, new[] { 0, 4.998661155062927e-5, 2977.3061130308483, 5238870.515823859 })]
    [InlineData("tragler-skiba", 0, Stability.Unstable, new[] { 0, 13144807.580685016 })]
    [InlineData("tragler-skiba", 1e7, Stability.Stable, new[] { 0, 988186.0782141656, 11243620.571422117 })]
    public void Every_root_of_a_power_law_is_found_and_their_stability_alternates(string name, double level, Stability first, double[] roots)
    {
        IReadOnlyList<Equilibrium> found =
            Analyzer.Analyze(
                ScenarioFile.Load(Repository.Classic(name)), new Dictionary<string, double> { ["u"] = level, ["v"] = level }).Equilibria;
        Assert.Equal(roots.Length, found.Count);
        foreach ((int k, Equilibrium equilibrium) in found.Index())
        {
            Near.Equal(roots[k], equilibrium.State["A"], 1e-8);
            Assert.Equal((k % 2 == 0) == (first == Stability.Stable) ? Stability.Stable : Stability.Unstable, equilibrium.Stability);
        }
    }

    // U′ = -2·Uᵖ has U^(1 - p) = 100^(1 - p) - 2·(1 - p)·t, until it is 0.
    [Theory]
    [InlineData("2 * sqrt(U)", 0.5)]
    [InlineData("2 * U^0.1", 0.1)]
    [InlineData("2 * U^0.9", 0.9)]
    [InlineData("2 * (1 / U)^0.6 * U", 0.4)]
    public void A_compartment_that_empties_stays_empty(string outflow, double power)
    {
        var model = new FrozenModel(Load($"compartments: {{U: 100, R: 0}}\nflows:\n  stop: U -> R; {outflow}"));
        var course = TimeCourse.Of(model, model.Given, 50);
        Assert.True(course.IsComplete);
        foreach ((double time, double[] state) in course.Times.Zip(course.States))
        {
            double left = Math.Pow(Math.Max(0, Math.Pow(100, 1 - power) - (2 * (1 - power) * time)), 1 / (1 - power));
            Assert.Equal(left, state[0], 1e-4);
            Assert.Equal(100 - left, state[1], 1e-4);
        }

        Assert.Equal(0, course.States[^1][0]);
    }

    [Fact]
    public void Runs_that_empty_are_counted_as_dying_out()
    {
        ModelAnalysis analysis =
            Analyzer.Analyze(ScenarioFile.Load(Repository.Classic("sqrt-extinction")), new Dictionary<string, double> { ["u"] = 2 });
        Assert.All(analysis.Attraction.Fates, fate => Assert.Equal(Fate.DiesOut, fate));
        Assert.Equal(Stability.Stable, Assert.Single(analysis.Equilibria).Stability);
    }

    // P = 100·exp(-t) trickles through U for ever. From t = 40 ten a year enter, and U settles where 20·sqrt(U) = 10.
    [Fact]
    public void An_emptied_compartment_passes_on_a_trickle_and_can_fill_again()
    {
        var model = new FrozenModel(Load("""
            compartments: {P: 100, U: 10, R: 0}
            flows:
              start: P -> U; P
              arrive: -> U; if(t > 40, 10, 0)
              stop: U -> R; 20 * sqrt(U)
            """));
        var course = TimeCourse.Of(model, model.Given, 50);
        Assert.True(course.IsComplete);
        Assert.Equal(0, course.States[150][1]);
        Near.Equal(110, course.States[150][2], 1e-7);
        Near.Equal(0.25, course.States[^1][1], 1e-6);
    }
}
