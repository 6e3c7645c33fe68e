using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Places;

public class MenuTests
{
    // A model of the user's own, with a menu. Nobody is replaced, so each run has a closed form.
    private const string Own = """
        format: 1
        model:
          compartments: {U: 1000}
          parameters: {real: 0.5}
          flows: {dying: U -> ; 0.1 * U}
          menu: {causal_share: real, groups: {everyone: {size: U, changes: {deaths: dying}}}}
          defaults: {objective: {burden: dying}, notes: [The model's]}
        years: 1
        notes: Mine

        """;

    private static Run Held(Scenario scenario, string programme, double level) => Simulator.SimulateSchedule(
        scenario, new Dictionary<string, IReadOnlyList<double>> { [programme] = [.. Enumerable.Repeat(level, scenario.Periods)] });

    [Theory]
    [InlineData("changes: {deaths: -36%}", 0.64, EvidenceGrade.Assumed)]
    [InlineData("changes: {deaths: +20%}", 1.2, EvidenceGrade.Assumed)]
    [InlineData("changes: {deaths: -36%}, source: A cohort", 0.8, EvidenceGrade.Observational)]
    [InlineData("changes: {deaths: {value: -0.36, range: [-60%, 10%]}}, source: A trial, evidence: trials", 0.64, EvidenceGrade.Trials)]
    internal void An_added_programme_changes_the_rate_of_those_whom_it_reaches(string terms, double ratio, EvidenceGrade grade)
    {
        Scenario scenario = ScenarioFile.Parse(Own + $"programmes: {{help: {{reaches: everyone, price: 30, {terms}}}}}");

        Run run = Held(scenario, "help", 0.5);

        double rate = 0.1 * (1 + ratio) / 2, deaths = 1000 * (1 - Math.Exp(-rate));
        Near.Equal(deaths, run.Burden, 1e-8);
        Near.Equal(30 * 0.5 * deaths / rate, run.Spend, 1e-8);
        Assert.Equal(grade, scenario.Programmes[0].Evidence.Grade);
        Assert.NotNull(scenario.Parameter("help_deaths").Distribution);
        Assert.Equal(["Mine", "The model's"], scenario.Details.Notes);
    }

    [Fact]
    public void A_capacity_limits_the_people_reached()
    {
        Scenario added = ScenarioFile.Parse(Own + "programmes: {help: {reaches: everyone, price: 30, capacity: 200, changes: {deaths: -100%}}}");
        Scenario offered = County.Of(more: "programmes: {buprenorphine: {capacity: 300}}");

        Near.Equal(800 * (1 - Math.Exp(-0.1)), Held(added, "help", 1).Burden, 1e-8);
        Near.Equal(300, Held(offered, "buprenorphine", 1).ReachByControl["buprenorphine"][2], 1e-8);
    }

    [Fact]
    public void Switching_programmes_off_changes_nothing_for_the_rest_and_leaves_no_trace()
    {
        Scenario all = County.Of();
        foreach (string kept in all.ControlNames)
        {
            Scenario one =
                County.Of(more: $"programmes: {{{string.Join(", ", all.ControlNames.Except([kept]).Select(name => name + ": off"))}}}");

            Near.Equal(Held(all, kept, 0.7).Objective, Held(one, kept, 0.7).Objective, 1e-8);
            Assert.Equal([kept], one.ControlNames);
            Assert.Equal(kept == "housing", one.Model.StateNames.Contains("H"));
            Assert.Equal(kept == "school", one.Model.ParameterNames.Intersect(["school_ratio", "school_price", "school_years"]).Any());
        }
    }

    [Fact]
    public void A_local_price_replaces_the_models_and_the_usual_one_keeps_its_source()
    {
        Scenario scenario = County.Of(more: "programmes: {jail: {price: 5770, fixed: [100_000]}, naloxone: {price: 67}}");

        Near.Equal(2 * Held(County.Of(), "jail", 0.4).Spend, Held(scenario, "jail", 0.4).Spend, 1e-9);
        Assert.Null(scenario.Parameter("jail_price").Distribution);
        Assert.Equal(County.Of().Parameter("naloxone_price"), scenario.Parameter("naloxone_price"));
        Assert.Equal([100_000], scenario.Programmes.Single(p => p.Name == "jail").Fixed);
    }

    [Fact]
    public void An_effect_with_no_source_loses_its_grade_and_its_finding()
    {
        Evidence Of(string more) => County.Of(more: more).Programmes.Single(p => p.Name == "school").Evidence;

        Assert.Equal(EvidenceGrade.Trials, Of("").Grade);
        Assert.Equal(new Evidence(EvidenceGrade.Assumed, "This scenario gives its own effect, with no source."),
            Of("parameters: {school_ratio: 0.3}"));
    }

    [Fact]
    public void Another_burden_does_not_inherit_the_value_of_a_QALY()
    {
        Objective objective = County.Of(more: "objective: {burden: deaths}").Objective;

        Assert.Equal((null, "units of burden", false), (objective.StatedValue, objective.Unit, objective.OtherCost.IsZero));
    }

    [Theory]
    [InlineData("naloxon: off", "Did you mean 'naloxone'")]
    [InlineData("naloxone: 50", "{price: 500}")]
    [InlineData("naloxone: {price: 0}", "positive")]
    [InlineData("naloxone: {reaches: untreated}", "new name")]
    [InlineData("naloxone: {on: no, fixed: [5000]}", "switch it on")]
    [InlineData("new: {reaches: pupils, changes: {relapse: -5%}, price: 9}", "in_remission")]
    [InlineData("new: {reaches: untreated, changes: {relapse: -5%}, price: 9}", "overdose_deaths")]
    [InlineData("new: {reaches: untreated, changes: {remission: -20}, price: 9}", "-10%")]
    [InlineData("new: {reaches: untreated, changes: {remission: 20%}}", "price: 500")]
    [InlineData("new: {reaches: untreated, changes: {remission: 20%}, price: 9, evidence: trials}", "Add 'source'")]
    [InlineData("relapse: {reaches: untreated, changes: {remission: 20%}, price: 9}", "Choose another")]
    [InlineData("my plan: {reaches: untreated, changes: {remission: 20%}, price: 9}", "letters, digits")]
    public void A_slip_in_the_programmes_is_reported_at_its_line_with_the_mend(string entry, string mend)
    {
        Diagnostic fault = County.Fault(County.Text(more: $"programmes:\n  {entry}"));

        Assert.Contains(mend, fault.Mend);
        Assert.Equal(8, fault.Line);
    }
}
