using System.Numerics;
using DrugControl.Analysis;
using DrugControl.Input;
using DrugControl.Tests.Support;
using static System.FormattableString;
using static DrugControl.Tests.Analysis.SmallModels;

namespace DrugControl.Tests.Analysis;

public class EquilibriumTests
{
    [Theory]
    [InlineData(1e-3)]
    [InlineData(1)]
    [InlineData(1e6)]
    public void A_closed_population_is_stable_apart_from_its_zero_eigenvalue(double scale)
    {
        AnalysisReport report = Analyze(ClosedSirs, Invariant($"initial: {{S: {900 * scale}, I: {60 * scale}, R: {40 * scale}}}"));
        IReadOnlyList<Equilibrium> found = report.Analysis.Equilibria;
        Near.Equal(3, report.Analysis.R0.Value, 1e-12);
        Assert.Equal([(EquilibriumKind.DrugFree, Stability.Unstable), (EquilibriumKind.Endemic, Stability.Stable)],
            found.Select(e => (e.Kind, e.Stability)));
        Near.Equal(1000 * scale, found[0].State["S"], 1e-12);
        Near.Equal(1000 * scale * 2 / 9, found[1].State["I"], 1e-10);
        Assert.True(report.Balance.IsConstant);

        // With i = 2/9, the polynomial is s² + (beta·i + omega)·s + beta·i·(gamma + omega).
        double[] polynomial = [1, (0.6 * 2 / 9) + 0.1, 0.6 * 2 / 9 * 0.3];
        Assert.Equal(polynomial, RouthHurwitz.Of(found[1].Eigenvalues).Coefficients, (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void A_continuum_is_reported_as_one_and_R0_is_for_those_who_never_used()
    {
        ModelAnalysis analysis = Analyze(ClosedSirs, "parameters: {omega: 0}").Analysis;
        Near.Equal(3, analysis.R0.Value, 1e-12);
        Assert.InRange(analysis.Equilibria.Count, 1, 2);
        Assert.All(analysis.Equilibria,
            e => Assert.True(e is { IsOneOfMany: true, Kind: EquilibriumKind.DrugFree, Stability: not Stability.Stable }));

        // The final-size relation of an epidemic, from the scenario's own start.
        double left = analysis.Equilibria[analysis.Attraction.Destinations[0]].State["S"];
        Near.Equal(900 * Math.Exp(-3 * (960 - left) / 1000), left, 1e-4);
    }

    [Fact]
    public void Points_of_a_continuum_near_its_threshold_are_not_listed_apart() =>
        Assert.InRange(Analyzer.Analyze(ScenarioFile.Load(Repository.Case("published-lockdown.yaml"))).Equilibria.Count, 1, 2);

    [Fact]
    public void Deep_troughs_between_outbreaks_are_not_mistaken_for_growth()
    {
        ModelAnalysis analysis = Analyzer.Analyze(Load("""
            compartments: {S: 0.99, E: 0, I: 0.01}
            equations: {S: 0.0125 * (1 - S) - 500 * S * I, E: 500 * S * I - 365 * E, I: 365 * E - 52 * I}
            """));
        Near.Equal(52.0 / 500, analysis.Equilibria.Single(e => e.Stability == Stability.Stable).State["S"], 1e-10);
        Assert.Equal(0, analysis.Attraction.Count(Fate.Grows));
    }

    [Fact]
    public void Both_endemic_states_of_a_backward_bifurcation_are_found()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 12; trial++)
        {
            // From just inside the fold, where the two nearly meet, to just below R0 = 1, where the lower is nearly drug-free.
            double nu = 1.5 + (20 * random.NextDouble()), fold = 4 * nu / ((1 + nu) * (1 + nu));
            double r0 = double.Lerp(fold, 1, (trial % 3) switch { 0 => 1e-4, 1 => 0.9999, _ => random.NextDouble() });
            AnalysisReport report = Analyze(PeerPressure, Invariant($"parameters: {{beta: {r0 / 2}, nu: {nu}}}"));
            IReadOnlyList<Equilibrium> found = report.Analysis.Equilibria;
            double root = Math.Sqrt(((nu - 1) * (nu - 1)) + (4 * nu * (1 - (1 / r0))));
            Assert.Equal([Stability.Stable, Stability.Unstable, Stability.Stable], found.Select(e => e.Stability));
            Near.Equal(1000 * (nu - 1 - root) / (2 * nu), found[1].State["I"], 1e-7);
            Near.Equal(1000 * (nu - 1 + root) / (2 * nu), found[2].State["I"], 1e-7);
            Assert.Contains("R0 < 1 is not enough", report.Warnings().First());
        }
    }

    [Fact]
    public void A_control_that_only_just_brings_R0_below_one_is_not_enough_there() =>
        Assert.Contains("with u is not enough", Assert.Single(Analyze(PeerPressure, "parameters: {beta: 0.7}").Warnings()));

    [Fact]
    public void The_bifurcation_diagram_finds_the_fold()
    {
        IReadOnlyList<BifurcationSlice> slices = Bifurcation.Along(Analyze(PeerPressure).Analysis, new Sweep("beta", 0.2, 0.71));
        Near.Equal(0.32, slices.First(slice => slice.Equilibria.Count > 1).Value, 1e-4);
        Assert.All(slices, slice => Assert.Equal(slice.Value < 0.32 ? 1 : slice.Value < 0.5 ? 3 : 2, slice.Equilibria.Count));
    }

    [Fact]
    public void A_tally_of_deaths_does_not_hide_the_equilibria()
    {
        string model = PeerPressure.Replace("I: 300}", "I: 300, D: 0}").Replace("I -> ;", "I -> D;");
        IReadOnlyList<Equilibrium> found = Analyze(model).Analysis.Equilibria;
        Assert.Equal(3, found.Count);
        Assert.Equal(["S", "I"], found[2].State.Keys);
    }

    [Fact]
    public void Cycles_are_not_called_stable()
    {
        ModelAnalysis analysis = Analyze("compartments: {x: 0.5, y: 0.7}\nequations: {x: x - x * y, y: -y + x * y}").Analysis;
        Equilibrium centre = analysis.Equilibria.Single(e => e.State["x"] > 0.5);
        Assert.Equal(Stability.Undecided, centre.Stability);
        Assert.Equal(1, centre.Eigenvalues[0].Imaginary, 1e-10);
        Assert.Equal(0, analysis.Attraction.Count(Fate.Settles));
    }

    [Fact]
    public void Equations_that_are_not_about_people_may_rest_below_zero()
    {
        AnalysisReport report = Analyze("compartments: {x: 1}\nequations: {x: -2 - x}");
        Assert.Equal(-2, Assert.Single(report.Analysis.Equilibria).State["x"], 1e-12);
        Assert.Equal(["x"], report.Analysis.Positivity.CanGoNegative);
        Assert.Null(report.PopulationBound);
    }

    [Fact]
    public void A_growing_population_has_no_equilibrium_and_no_bound()
    {
        AnalysisReport report = Analyze(PeerPressure.Replace("-> S; B", "-> S; B + 0.03 * N"));
        Assert.Empty(report.Analysis.Equilibria);
        Assert.All(report.Analysis.Attraction.Fates, fate => Assert.Equal(Fate.Grows, fate));
        Assert.Null(report.PopulationBound);
    }

    [Fact]
    public void A_fixed_number_of_places_can_overdraw_a_compartment() =>
        Assert.Equal(["I"], Analyze(PeerPressure.Replace("gamma * I", "gamma * I + 5 * u")).Analysis.Positivity.CanGoNegative);

    [Fact]
    public void The_Routh_table_counts_the_roots_on_the_right()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 300; trial++)
        {
            List<Complex> roots = [];
            while (roots.Count < 1 + (trial % 12))
            {
                var root = new Complex(
                    Math.Pow(10, 1 - (3 * random.NextDouble())) * (random.Next(6) == 0 ? 1 : -1), random.Next(2) * random.NextDouble());
                roots.AddRange(root.Imaginary == 0 ? [root] : [root, Complex.Conjugate(root)]);
            }

            var routh = RouthHurwitz.Of(roots);
            int right = roots.Count(root => root.Real > 0);
            Assert.Equal(right, routh.FirstColumn.Zip(routh.FirstColumn.Skip(1)).Count(pair => pair.First * pair.Second < 0));
            Assert.Equal(right == 0 ? Stability.Stable : Stability.Unstable, routh.Verdict);
        }
    }
}
