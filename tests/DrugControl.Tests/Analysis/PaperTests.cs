using System.Text.Json.Nodes;
using DrugControl.Analysis;
using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Derivations;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Analysis;

/// <summary>The five papers' figures as recomputed independently from their equations, and the built-ins made from them.</summary>
public class PaperTests
{
    public static TheoryData<string> Cases => Repository.CasesWith("analyze");

    [Theory]
    [MemberData(nameof(Cases))]
    public void Reference_answers_hold_for_the_case_and_the_built_in(string file)
    {
        JsonNode want = Repository.Expected(file, "analyze");
        foreach (JsonNode got in new[] { Tool.Json("analyze", Repository.Case(file)),
            Tool.Json("analyze", Path.GetFileNameWithoutExtension(file)) })
        {
            Assert.Equal(want["r0"] is null, got["r0"] is null);
            Near.Equal((double?)want["r0"] ?? 0, (double?)got["r0"] ?? 0, 1e-9);
            foreach ((string name, JsonNode index) in want["elasticities"]?.AsObject() ?? [])
                Assert.Equal((double)index, (double)got["elasticities"][name], 2e-7);
            JsonNode stable = Assert.Single(got["equilibria"].AsArray(), e => (bool)e["stable"]);
            foreach ((string name, JsonNode size) in want["stable_state"].AsObject())
                Near.Equal((double)size, (double)stable["state"][name], 1e-8);
            Assert.All(got["equilibria"].AsArray(), e => Assert.Equal((string)e["stability"], (string)e["routh_hurwitz"]["verdict"]));
            Assert.Equal((int)got["global_evidence"]["starts"], (int)stable["reached_from"]);
            Assert.True((bool)got["positivity"]["proven"]);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_built_in_model_runs_exactly_as_the_reference_model(string file)
    {
        Scenario reference = ScenarioFile.Load(Repository.Case(file));
        Scenario builtIn = ScenarioFile.Parse(
            File.ReadAllText(Repository.Case(file)).Replace($"../models/{file}", Path.GetFileNameWithoutExtension(file)));
        var schedule = reference.ControlNames.Index()
            .ToDictionary(c => c.Item, c => Setting.Constant(0.2 * (c.Index + 1), reference.Periods).Levels);
        (Run want, Run got) = (Simulator.SimulateSchedule(reference, schedule), Simulator.SimulateSchedule(builtIn, schedule));
        Assert.Equal(reference.Model.Parameters.Select(p => (p.Name, p.Value, p.IsAssumed)),
            builtIn.Model.Parameters.Select(p => (p.Name, p.Value, p.IsAssumed)));
        Assert.Equal(want.States, got.States);
        Assert.Equal(want.Indicators, got.Indicators);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_built_in_is_a_good_starting_point(string file)
    {
        Scenario scenario = ScenarioFile.Load(Path.GetFileNameWithoutExtension(file));
        Model model = scenario.Model;
        string[] wording =
            [scenario.Title, scenario.Objective.Unit, model.Title, .. model.Compartments.Select(c => c.Label),
                .. model.Parameters.Select(p => p.Label)];
        Assert.All(wording, text => Assert.DoesNotMatch("(?i)addict|abus", text));
        Assert.All(scenario.Programmes, programme => Assert.NotNull(programme.Reach));
        Assert.True(scenario.FollowUp > 0 || !scenario.Objective.FinalBurden.IsZero);
        Assert.Empty(scenario.Warnings);
    }

    [Theory]
    [InlineData("education")]
    [InlineData("light-heavy")]
    [InlineData("risk-groups")]
    [InlineData("secret-public")]
    public void Whatever_the_rates_R0_decides_which_equilibrium_is_stable(string name)
    {
        var random = new Random(7);
        Scenario paper = Paper(name);
        for (int trial = 0; trial < 10; trial++)
        {
            // Shares must stay at most 1, so they are only ever lowered.
            Parameter Moved(Parameter p) => p with
            {
                Value = p.Value * Math.Pow(10, (p.Label.StartsWith("Share", StringComparison.Ordinal) ? 0 : 1) - (2 * random.NextDouble())),
            };
            ModelAnalysis analysis =
                Analyzer.Analyze(paper with { Model = paper.Model with { Parameters = [.. paper.Model.Parameters.Select(Moved)] } });
            Stability[] expected = analysis.R0.Value > 1 ? [Stability.Unstable, Stability.Stable] : [Stability.Stable];
            Assert.Equal(expected, analysis.Equilibria.Select(e => e.Stability));
        }
    }

    [Fact]
    public void The_manual_has_each_models_equations()
    {
        static string Squeezed(string text) => string.Concat(text.Where(c => !char.IsWhiteSpace(c)));
        string manual = Squeezed(File.ReadAllText(Path.Combine(Repository.Root, "docs", "models.md")));
        foreach (Scenario scenario in Cases.Select(row => ScenarioFile.Load(Path.GetFileNameWithoutExtension(row.Data))))
            Assert.All(DerivationWriter.ModelEquations(scenario.Model), equation => Assert.Contains(Squeezed(equation), manual));
    }

    [Fact]
    public void Education_R0_depends_on_how_its_population_is_read()
    {
        Assert.Equal(1.5818, R0("education"), 5e-5);
        Assert.Equal(0.0007, R0("education", "B: 0.016"), 5e-5);
        string living = ModelText("education").Replace("S * E / N", "S * E / population").Replace("36.064", "0.016");
        Assert.Equal(0.890, NextGeneration.Of(SmallModels.Load(living)).Value.Value, 5e-4);
        Assert.Equal(Stability.Unstable,
            Analyzer.Analyze(Paper("education")).Equilibria.Single(e => e.Kind == EquilibriumKind.DrugFree).Stability);
    }

    [Fact]
    public void Education_PRCC_table_reproduces_only_with_N_held()
    {
        JsonNode held = Tool.Json("analyze", "education", "--spread", "10", "--hold", "N")["sensitivity"];
        foreach ((string name, double prcc) in new[] { ("B", 0.94), ("alpha", 0.94), ("beta", -0.86), ("pi", -0.71), ("mu", -0.94) })
            Assert.Equal(prcc, (double)held["prcc"][name], 0.05);
        Assert.Equal(1.59, (double)held["mean"], 0.005);
        Assert.True((double)Tool.Json("analyze", "education", "--spread", "10%")["sensitivity"]["prcc"]["N"] < -0.9);
    }

    [Fact]
    public void School_has_no_threshold_and_the_papers_number_is_a_share()
    {
        ModelAnalysis analysis = Analyzer.Analyze(Paper("school"));
        Assert.Contains("no drug-free equilibrium and no threshold", analysis.WhyNoR0);
        double[] state = Assert.Single(analysis.Equilibria).Point;
        double Flow(string name) => analysis.Model.Evaluate(analysis.Model.Model.Find(name), state, analysis.Model.Given.Constants);
        Assert.Equal(0.9976, Flow("guidance") / Flow("incidence"), 5e-5);
    }

    [Fact]
    public void Risk_groups_treatment_is_not_in_R0_and_the_bound_is_recruitment_over_deaths()
    {
        var report = AnalysisReport.Of(new FrozenModel(Paper("risk-groups")));
        Assert.Equal(0, report.Elasticities["sigma"]);
        Assert.Null(report.Thresholds.Single(t => t.Control == "treatment").Level);
        Near.Equal(0.1 / 0.01, report.Balance.Inflow.Value / report.Balance.LeastExitRate, 1e-12);
        Assert.Equal(171, report.PopulationBound);
    }

    [Fact]
    public void Secret_public_R0_matches_its_closed_form_for_any_values()
    {
        var model = new FrozenModel(Paper("secret-public"));
        var generation = new NextGeneration(model);
        var random = new Random(2);
        for (int trial = 0; trial < 100; trial++)
        {
            Dictionary<string, double> v = model.Model.ParameterNames.ToDictionary(name => name, _ => 0.001 + (0.99 * random.NextDouble()));
            double reach =
                (v["p"] * v["sigma1"] / (v["a"] + v["sigma1"] + v["mu"])) + ((1 - v["p"]) * v["sigma2"] / (v["sigma2"] + v["mu"]));
            double got = generation.At(model.With([.. v.Select(entry => (entry.Key, entry.Value))])).Value.Value;
            Near.Equal(v["beta"] * reach / (v["delta1"] + v["gamma"] + v["mu"]), got, 1e-11);
        }
    }

    [Fact]
    public void Light_heavy_stability_changes_at_the_R0_with_relapse()
    {
        Assert.Equal(1.4963, R0("light-heavy", "theta1: 0, theta2: 0"), 5e-5);
        foreach ((double factor, Stability stability) in new[] { (0.999, Stability.Stable), (1.001, Stability.Unstable) })
        {
            ModelAnalysis analysis = Analyzer.Analyze(Paper("light-heavy", FormattableString.Invariant($"beta: {factor * 1.5 / 1.9784}")));
            Assert.Equal(stability, analysis.Equilibria[0].Stability);
            Assert.Equal(factor > 1 ? 2 : 1, analysis.Equilibria.Count);
        }
    }

    [Theory]
    [InlineData("1.5", 987)]
    [InlineData("2.5", 595)]
    [InlineData("3", 497)]
    public void Light_heavy_figure_holds_the_force_constant(string force, double susceptible)
    {
        var model = new FrozenModel(SmallModels.Load(ModelText("light-heavy").Replace("force * S", $"{force} * S")));
        Assert.Equal(susceptible, TimeCourse.Of(model, model.Given, 20).States[^1][0], 0.5);
    }

    [Fact]
    public void Light_heavy_treatment_equation_as_printed_does_not_conserve_people()
    {
        const string Printed = """
            compartments: {S: 5000, L: 3000, H: 2500, T: 500, R: 270}
            parameters: {phi: 1500, beta: 1.5, psi: 0.5, eps: 0.2, mu: 0.02, a1: 0.3, a2: 0.35, a3: 0.45, rho: 0.5, gamma: 0.5}
            define: {force: beta * (L + psi * H) / (S + L + H + T + R)}
            equations:
              S: phi - (force + mu) * S
              L: eps * force * S - (a1 + a2 + a3 + mu) * L
              H: (1 - eps) * force * S + a1 * L - (rho + mu) * H
              T: a2 * L + rho * H - (mu + rho) * T
              R: a3 * L + gamma * T - mu * R
            """;
        AnalysisReport report = SmallModels.Analyze(Printed);
        Assert.Contains("People appear in R at gamma * T", Assert.Single(report.Warnings()));
        Assert.Contains(report.Balance.Terms, t => !t.IsGain && t.Compartment == "T" && ExpressionPrinter.Text(t.Formula) == "rho * T");

        AnalysisReport mended = SmallModels.Analyze(Printed.Replace("(mu + rho) * T", "(mu + gamma) * T"));
        Assert.Empty(mended.Warnings());
        Near.Equal(1500 / 0.02, mended.PopulationBound.Value, 1e-12);
    }

    private static Scenario Paper(string name, string parameters = "") =>
        ScenarioFile.Parse($"format: 1\nmodel: {name}\nhorizon: 10\nparameters: {{{parameters}}}");

    private static double R0(string name, string parameters = "") => NextGeneration.Of(Paper(name, parameters)).Value.Value;

    private static string ModelText(string name) => File.ReadAllText(Path.Combine(Repository.Root, "scenarios", "models", name + ".yaml"));
}
