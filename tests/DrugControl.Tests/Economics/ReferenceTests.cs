using System.Text.Json.Nodes;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Json;
using DrugControl.Tests.Reports;
using DrugControl.Tests.Support;
using DrugControl.Uncertainty;

namespace DrugControl.Tests.Economics;

/// <summary>The figures follow from the closed form in <see cref="Briefed"/>.</summary>
public class ReferenceTests
{
    [Fact]
    public void Commitments_are_the_reference_and_effects_still_count_from_no_intervention()
    {
        Comparison comparison = StrategyComparer.Compare(Parse(
            "strategies: {Both: {treatment: 1, outreach: 1}}",
            "controls: {treatment: {cost: price * treatment, fixed: [1, 1]}, outreach: {cost: wage * outreach}}",
            "parameters: {help: {value: 50, range: [25, 75]}}"));
        JsonObject json = ComparisonJson.Of(comparison, UncertaintyAnalysis.Run(comparison, 4000));
        JsonNode both = json["strategies"]![2]!;

        // The first two years of treatment avert 350 + 250.
        Assert.Equal("Existing commitments", (string)json["reference"]);
        Near.Equal(1200, (double)both["effect"], 1e-8);
        Near.Equal(600, (double)both["incremental"]!["effect"], 1e-8);
        Near.Equal(52_000.0 / 600, (double)both["incremental"]!["cost_per_effect"], 1e-8);
        Near.Equal(600, (double)json["uncertainty"]!["strategies"]![2]!["incremental"]!["effect"]!["mean"], 0.01);
    }

    [Fact]
    public void The_option_replaces_the_files_reference_and_an_unknown_one_is_refused()
    {
        Scenario scenario = Parse("reference: Treat");

        Assert.Equal("Treat", StrategyComparer.Compare(scenario).Reference!.Name);
        Assert.Equal("Reach out", StrategyComparer.Compare(scenario, new() { Reference = "reach out" }).Reference!.Name);
        Assert.Contains("'Treat'",
            Assert.Throws<InputException>(() => StrategyComparer.Compare(scenario, new() { Reference = "Tret" })).Message);
        Assert.Contains("is not under 'strategies'", Assert.Throws<InputException>(() => Parse("reference: Today")).Message);
    }

    [Fact]
    public void A_table_has_increments_only_from_a_named_reference()
    {
        Comparison table = StrategyComparer.CompareTable([("Usual care", 5000, 1), ("Clinics", 25_000, 3)]);

        Assert.Null(ComparisonJson.Of(table)["strategies"]![1]!["incremental"]);
        Assert.Equal(10_000, (double)ComparisonJson.Of(table.Against("usual care"))["strategies"]![1]!["incremental"]!["cost_per_effect"]);
    }

    [Fact]
    public void A_table_of_samples_is_set_against_its_reference_draw_by_draw()
    {
        using var folder = new TempFolder();
        string path = folder.Write("samples.csv", "draw,strategy,cost,effect\n1,Usual,10,1\n1,New,30,4\n2,Usual,20,5\n2,New,40,6\n");
        JsonNode added = Tool.Json("compare", "--table", path, "--value", "10", "--reference", "Usual")["uncertainty"]!["strategies"]![1]!;

        Assert.Equal(2, (double)added["incremental"]!["effect"]!["mean"]);
        Assert.Equal(0.5, (double)added["incremental"]!["chance_better"]!["share"]);
    }

    [Fact]
    public void A_floor_on_spending_does_not_make_a_poor_option_efficient()
    {
        Comparison comparison = StrategyComparer.Compare(Parse("regions: {Town: {min_budget: 1000}}"));

        Assert.Equal(
            [StrategyStatus.OverLimit, StrategyStatus.Frontier, StrategyStatus.ExtendedlyDominated],
            comparison.Strategies.Select(s => s.Status));
        Near.Equal(50, comparison.Recommended!.Icer!.Value, 1e-8);
    }

    private static Scenario Parse(params string[] changes) => ScenarioFile.Parse(Briefed.Yaml(changes));
}
