using System.Text.Json.Nodes;
using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Derivations;
using DrugControl.Tests.Analysis;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Derivations;

public sealed class DeriveTests : IDisposable
{
    private const string Awkward = """
        format: 1
        title: 100% of $5 & more_{x} for Zoë, 人
        model:
          time_unit: month
          compartments: {S: 900, Употребление: 60, décès: 0}
          parameters: {β1: 0.6, beta_1: 0.2, λ: 0.1, d: 0.01, e: 2, mu: 0.3}
          controls: {u: {}, v: {}, w: {min: 0.1, max: 0.8}, z: {}, idle: {}}
          define: {N: S + Употребление, pull: exp(-e * u) * β1 * sqrt(Употребление / N), H: N^w}
          flows:
            start: S -> Употребление; pull * S * (1 + sin(t) / 2)
            stop: Употребление -> S; min(beta_1 * Употребление, 2 * v * S) + z * λ * Употребление
            die: Употребление -> décès; d * abs(Употребление - mu * H)
        horizon: 12
        start_time: 6
        follow_up: 6
        periods: 2
        discount: 0.05
        controls:
          u: {cost: -log(1 - 0.9 * u), max_spend: 4}
          z: {cost: 3 * z * stop + z^2, fixed: [0.5]}
        objective: {burden: die + Употребление, final_burden: Употребление^2 / N, other_cost: tanh(S), value: 7}
        budget: {total: 10}
        constraints:
          always: [S >= 0.1 * N, z + v <= 1]
          at_end: [Употребление <= 0.5 * S]
          total: [start <= 900]
        """;

    private readonly TempFolder folder = new();

    public static TheoryData<string> Files =>
        [.. Repository.CasesWith("optimize").Select(row => row.Data), "light-heavy", "secret-public", "school", "awkward"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Files))]
    public void Printed_conditions_are_derivatives_of_the_Hamiltonian(string file)
    {
        // The conditions are stated in levels, however the programmes are funded.
        Scenario scenario = ScenarioFile.Load(PathOf(file)) with { Grants = null };
        JsonNode json = Tool.Json("derive", PathOf(file));
        var point = new RandomPoint(scenario, json);
        foreach (string state in scenario.Model.StateNames)
        {
            JsonNode costate = json["costates"][state];
            Near.Equal(-point.Slope(point.Hamiltonian, state), point.Printed(costate["rate"]), 1e-6, 1e-4 * Math.Abs(point.Hamiltonian()));
            Near.Equal(point.Slope(point.Final, state),
                point.Printed(costate["final"]) + point.Printed(costate["jump"] ?? "0"), 1e-6, 1e-3);
        }

        Near.Equal(point.Hamiltonian(), point.Printed(json["hamiltonian"]), 1e-11);
        foreach (Programme control in scenario.Programmes)
        {
            JsonNode condition = json["controls"][control.Name];
            Near.Equal(point.Slope(point.Hamiltonian, control.Name), point.Printed(condition["slope"]), 1e-6,
                1e-4 * Math.Abs(point.Hamiltonian()));
            if (condition["optimum"] is not { } optimum)
                continue;

            // The vertex itself, which random costates would seldom leave within the bounds.
            point.Values[control.Name] = point.Printed(ExpressionPrinter.Text(ExpressionParser.Parse((string)optimum).Right.Right));
            Assert.Equal(Math.Clamp(point.Values[control.Name], control.Min, control.Max), point.Printed(optimum));
            Near.Equal(0, point.Slope(point.Hamiltonian, control.Name), 1e-7, Math.Abs(point.Hamiltonian()));
            point.Values[control.Name] = 0.4;
        }
    }

    [Fact]
    public void The_closed_forms_give_the_solvers_controls_from_its_costates()
    {
        string file = Repository.Case("risk-groups.yaml");
        Scenario scenario = ScenarioFile.Load(file);
        (JsonNode json, JsonNode optimum) = (Tool.Json("derive", file), Tool.Json("optimize", file));
        var point = new RandomPoint(scenario, json);
        for (int k = 1; k < optimum["time"].AsArray().Count - 1; k += 7)
        {
            point.Values[Expr.TimeName] = (double)optimum["time"][k];
            foreach (string state in scenario.Model.StateNames)
            {
                point.Values[state] = (double)optimum["states"][state][k];
                point.Values[(string)json["costates"][state]["symbol"]] = (double)optimum["costates"][state][k];
            }

            foreach (string control in scenario.ControlNames)
                Assert.Equal((double)optimum["controls"][control][k], point.Printed(json["controls"][control]["optimum"]), 0.01);
        }
    }

    [Fact]
    public void Each_control_gets_the_condition_of_its_form()
    {
        JsonNode controls = Tool.Json("derive", PathOf("awkward"))["controls"];
        Assert.Equal(["implicit", "implicit", "implicit", "quadratic", "absent"],
            controls.AsObject().Select(entry => (string)entry.Value["form"]));
        Assert.Equal("linear", (string)Tool.Json("derive", PathOf("published-fishing.yaml"))["controls"]["u"]["form"]);

        var concave = new Derivation(SmallModels.Load(SmallModels.PeerPressure, "controls: {u: {cost: 2 * u - u^2}}"));
        Assert.Equal(ControlForm.Implicit, concave.Controls[0].Form);
    }

    [Fact]
    public void Terms_are_collected_by_flow_as_in_a_paper()
    {
        string text = Tool.Run("derive", PathOf("published-lockdown.yaml")).Output;
        Assert.Contains("(lambda_I - lambda_R) * γ", text);
        Assert.Contains("(lambda_S - lambda_I) * (1 - u) * β * I", text);
        Assert.EndsWith("- (theta1 + theta2 + mu) * R", DerivationWriter.ModelEquations(ScenarioFile.Load("light-heavy").Model)[4]);
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void Text_is_the_same_formulas_in_short_lines(string file)
    {
        string text = Tool.Run("derive", PathOf(file)).Output;
        Assert.All(text.Split('\n').Skip(1), line => Assert.True(line.Length <= 100, line));
        string Squeezed(string formula) => string.Concat(formula.Where(c => !char.IsWhiteSpace(c)));
        foreach (JsonNode costate in Tool.Json("derive", PathOf(file))["costates"].AsObject().Select(entry => entry.Value))
        {
            if (!((string)costate["rate"]).Contains("5e-324"))
                Assert.Contains(Squeezed($"{costate["symbol"]}' = {costate["rate"]}"), Squeezed(text));
        }
    }

    [Fact]
    public void LaTeX_is_plain_ASCII_and_fits_the_page()
    {
        string[] documents = [.. Files.Select(row => Tool.Run("derive", PathOf(row.Data), "--latex").Output)];
        Assert.All(documents, document => Assert.True(System.Text.Ascii.IsValid(document)));
        string compiler = Programs.Find("pdflatex");
        Assert.SkipWhen(compiler is null, "pdflatex is not installed.");

        // One run for all, under the preamble that they share.
        const string Begin = @"\begin{document}", End = @"\end{document}";
        folder.Write("all.tex",
            documents[0].Split(Begin)[0] + Begin + string.Concat(documents.Select(d => d.Split(Begin)[1].Replace(End, ""))) + End);
        Assert.DoesNotContain("Overfull", Programs.Run(compiler, "-interaction=nonstopmode all.tex", folder.Root));
    }

    [Fact]
    public void Out_writes_LaTeX_for_a_tex_file_and_spares_other_files()
    {
        Assert.Equal(0, Tool.Run("derive", "school", "--out", folder.PathOf("a.tex")).Status);
        Assert.StartsWith(@"\documentclass", File.ReadAllText(folder.PathOf("a.tex")));
        Assert.Equal(2, Tool.Run("derive", "school", "--out", folder.Write("paper.tex", "mine")).Status);
        Assert.Equal("mine", File.ReadAllText(folder.PathOf("paper.tex")));
    }

    private string PathOf(string file) => file == "awkward" ? folder.Write("awkward.yaml", Awkward)
        : file.EndsWith(".yaml", StringComparison.Ordinal) ? Repository.Case(file) : file;
}
