using System.Text.Json.Nodes;
using DrugControl.Analysis;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Analysis.SmallModels;

namespace DrugControl.Tests.Analysis;

public sealed class VaryingRatesTests : IDisposable
{
    // With one compartment of use, the periodic R0 is the mean rate of new use over the mean rate of leaving.
    private const string Sis = """
        compartments: {S: 9990, U: 10}
        parameters: {beta: 1.3, g: 1, w: 6.283185307179586, off: 0}
        controls: {u: {}}
        flows:
          start: S -> U; (1 - u) * beta * (SEASON) * S * U / (S + U)
          stop: U -> S; g * U
        reproduction: {compartments: [U], new: {U: start}}
        """;

    private const string Priced = "controls: {u: {cost: u}}\nobjective: {burden: U, value: 1}";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("0")]
    [InlineData("0.5")]
    public void Seasonal_use_that_grows_is_said_to_spread_whenever_it_is_looked_at(string at)
    {
        JsonNode json = Tool.Json("analyze", Repository.Classic("seasonal-r0"), "--at", at);
        Near.Equal(1.3, (double)json["r0"], 1e-8);
        Near.Equal(at == "0" ? 0.65 : 1.95, (double)json["r0_snapshot"], 1e-9);
        Near.Equal(1, (double)json["period"], 1e-9);
        Assert.Equal("periodic", (string)json["r0_kind"]);
        Assert.Equal(-1, (double)json["elasticities"]["g"], 1e-5);
        Assert.All(json["equilibria"].AsArray(), e => Assert.Equal("undecided", (string)e["stability"]));

        string text = Tool.Run("analyze", Repository.Classic("seasonal-r0"), "--at", at).Output;
        Assert.Contains("spreads", text);
        Assert.DoesNotMatch(@"dies\s+out|\bstable|Global", text);
    }

    [Theory]
    [InlineData("1 + 0.5 * sin(w * (t - 0.3))", 1, 1)]
    [InlineData("1 - cos(t / 200)", 400 * Math.PI, 1)]
    [InlineData("sin(w * t / 2)^2", 2, 0.5)]
    [InlineData("1 + 0.3 * cos(w * t / 2) + 0.3 * sin(w * t / 3)", 6, 1)]
    [InlineData("1 + 0.3 * cos(6.283185307 * t) + 0.3 * cos(12.56637061 * t)", 1, 1)]
    [InlineData("if(cos(w * t) > 0.5, 3, 0)", 1, 1)]
    [InlineData("if(cos(w * (t - 0.37)) > cos(w / 2000), 500, 0)", 1, 0.5)]
    [InlineData("max(0, sin(w * t))", 1, 1 / Math.PI)]
    [InlineData("1 + 0.5 * cos(w * t) + off * t", 1, 1)]
    public void The_period_comes_from_the_formulas_and_R0_matches_the_closed_form(string season, double period, double mean)
    {
        ModelAnalysis analysis = Analyzer.Analyze(Load(Sis.Replace("SEASON", season)));
        Assert.Equal(ReproductionKind.Periodic, analysis.R0Kind);
        Near.Equal(period, analysis.Period.Value, 1e-8);
        Near.Equal(1.3 * mean, analysis.R0.Value, 1e-7);
    }

    // SciPy's DOP853 and Brent's method, on the monodromy matrix. The mean rates give 4.2 / 4 = 1.05, on the other side of 1.
    [Fact]
    public void With_a_latent_stage_R0_is_not_that_of_the_mean_rates() => Near.Equal(0.9887987426286534, NextGeneration.Of(Load("""
        compartments: {S: 990, E: 5, U: 5}
        flows:
          start: S -> E; 4.2 * (1 + 0.9 * cos(6.283185307179586 * t)) * S * U / (S + E + U)
          onset: E -> U; 3 * E
          stop: U -> S; 4 * U
        reproduction: {compartments: [E, U], new: {E: start}}
        """)).Value.Value, 1e-8);

    // S′ = 100·(1 + cos t) - S has the cycle 100 + 50·(cos t + sin t), so the mean of (1 + sin t)·S is 125.
    // S′ = S·cos t from 1000 has the cycle 1000·exp(sin t), and the mean of (1 + sin t)·exp(sin t) is I0(1) + I1(1).
    // The logistic one has a mean of 1000, since log S comes back to itself; its contact is not seasonal.
    [Theory]
    [InlineData("100 * (1 + cos(t))", "1 + sin(t)", 125)]
    [InlineData("(1 + cos(t)) * S", "1 + sin(t)", 1000 * (1.2660658777520084 + 0.5651591039924851))]
    [InlineData("S + S * (1 - 3 * cos(t) - S / 1000)", "1", 1000)]
    public void R0_follows_a_drug_free_state_that_itself_cycles(string births, string season, double meanContacts) => Near.Equal(
        0.01 * meanContacts / 2, NextGeneration.Of(Load($$"""
            compartments: {S: 990, U: 10}
            flows:
              birth: -> S; {{births}}
              death: S -> ; S
              start: S -> U; 0.01 * ({{season}}) * S * U
              stop: U -> ; 2 * U
            reproduction: {compartments: [U], new: {U: start} }
            """)).Value.Value, 1e-7);

    [Theory]
    [InlineData("stop: U -> S; g * U", "stop: U -> S; g * U\n  slip: S -> U; if(sin(w * t) > 0.9, 0.01, 0) * S", "without contact")]
    [InlineData("stop: U -> S; g * U", "stop: U -> S; g * U\n  birth: -> S; 0.1 * sin(w * t)^2 * S", "No stable drug-free cycle")]
    [InlineData("stop: U -> S; g * U", "stop: U -> S; g * U\n  death: S -> ; 0.1 * sin(w * t)^2 * S", "No stable drug-free cycle")]
    [InlineData("g * U", "off * U", "some never leave")]
    [InlineData("S * U /", "S * sqrt(U) /", "no slope")]
    public void Where_there_is_no_periodic_R0_no_snapshot_takes_its_place(string from, string to, string reason)
    {
        ReproductionNumber number = NextGeneration.Of(Load(Sis.Replace("SEASON", "1 - 0.5 * cos(w * t)").Replace(from, to)));
        Assert.Null(number.Value);
        Assert.Contains(reason, number.WhyNot);
    }

    [Fact]
    public void The_least_level_is_that_of_the_periodic_R0()
    {
        ControlThreshold threshold = Analyze(Sis.Replace("SEASON", "1 - 0.5 * cos(w * t)")).Thresholds[0];
        Near.Equal(1 - (1 / 1.3), threshold.Level.Value, 1e-7);
        Assert.Equal(0, threshold.AtMaximum);
        Assert.Null(threshold.IsEnough);
    }

    [Theory]
    [InlineData("0.5 + t / 10", "")]
    [InlineData("if(t < 3, 0.5, 2)", "")]
    [InlineData("0.5 + 9 * exp(-100 * (t - 5)^2)", "")]
    [InlineData("1 - 0.5 * cos(t^2)", "")]
    [InlineData("1 - 0.5 * cos(w * t) + t / 100", "")]
    [InlineData("1 - 0.25 * cos(t) - 0.25 * cos(sqrt(2) * t)", "")]
    [InlineData("1 - 0.5 * cos(t * S / 10000)", "")]
    [InlineData("supply", "inputs: {supply: {steps: {0: 0.5, 2: 3}}}")]
    public void Other_changes_with_time_get_a_snapshot_and_no_verdict(string season, string inputs)
    {
        string file = folder.Write("s.yaml", File(Sis.Replace("SEASON", season) + "\n" + inputs));
        JsonNode json = Tool.Json("analyze", file);
        Near.Equal(0.65, (double)json["r0"], 1e-10);
        Assert.Equal("snapshot", (string)json["r0_kind"]);
        Assert.Contains("only a snapshot", (string)json["warnings"][0]);
        Assert.Null(json["thresholds"][0]["level"]);
        Assert.False((bool)json["thresholds"][0]["decided"]);
        Assert.False((bool)json["equilibria"][0]["stable"]);
        Assert.Equal("undecided", (string)json["equilibria"][0]["routh_hurwitz"]["verdict"]);
        Assert.DoesNotMatch(@"dies\s+out|spreads|\bstable|Global|Least level", Tool.Run("analyze", file).Output);
    }

    [Fact]
    public void Time_in_a_term_that_is_switched_off_takes_no_verdict_away()
    {
        AnalysisReport report = Analyze(Sis.Replace("SEASON", "1").Replace("(1 - u)", "(1 - u * exp(-t))"));
        Assert.Equal(ReproductionKind.Constant, report.Analysis.R0Kind);
        Assert.Equal([Stability.Unstable, Stability.Stable], report.Analysis.Equilibria.Select(e => e.Stability));

        // The programme's effect fades, so no level of it keeps R0 below 1.
        Assert.Null(report.Thresholds[0].Level);
    }

    [Theory]
    [InlineData("100 * (1 - 0.5 * cos(t))", 15_000.0)]
    [InlineData("100 + t", null)]
    [InlineData("0.01 * (S + U) * (1 + t)", null)]
    public void The_bound_on_the_population_holds_at_all_times(string births, double? bound) => Assert.Equal(
        bound,
        Analyze($"compartments: {{S: 9, U: 1}}\nflows:\n  a: -> S; {births}\n  b: S -> ; 0.01 * S\n  c: U -> ; 0.01 * U").PopulationBound);

    [Theory]
    [InlineData("1 - 0.5 * cos(w * t)", "R0 is 1.3 over a whole cycle", "periodic")]
    [InlineData("1 - cos(t / 200)", "longer than the run", "periodic")]
    [InlineData("0.5 + t / 10", "only a snapshot", "snapshot")]
    public void The_brief_says_the_same(string season, string words, string kind)
    {
        string file = folder.Write("s.yaml", File(Sis.Replace("SEASON", season), Priced));
        Assert.Equal(0, Tool.Run("brief", file, "--out", folder.PathOf("out"), "--format", "md").Status);
        var json = JsonNode.Parse(System.IO.File.ReadAllText(folder.PathOf("out/brief.json")));
        Assert.Equal(kind, (string)json["r0_kind"]);
        string text = System.IO.File.ReadAllText(Directory.GetFiles(folder.PathOf("out"), "*.md").Single());
        Assert.Contains(words, text);
        Assert.DoesNotContain("dies away", text);
    }
}
