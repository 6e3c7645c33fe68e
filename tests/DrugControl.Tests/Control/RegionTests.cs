using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Control.Problems;

namespace DrugControl.Tests.Control;

public class RegionTests
{
    private static readonly (double Users, double Spread)[] Towns = [(100, 0.9), (300, 0.5), (40, 1.3)];

    [Fact]
    public void Identical_regions_with_a_budget_each_give_the_single_optimum_each_on_a_convex_case()
    {
        const string Convex = "controls: {u: {min: 0, cost: u + u^2}}\nobjective: {burden: (3 - x)^2, minimize: burden}\n";

        double one = Best(Integrator(Convex + "budget: {total: 2}"));

        Near.Equal(4 * one, Best(Integrator(Convex + "budget: {total: 8}\nregions: {A: {}, B: {}, C: {}, D: {}}")), 1e-5);
    }

    [Theory]
    [InlineData("published-lockdown", "{total: 10}", "{total: 30}")]
    [InlineData("linear-costs", "{total: 1500000}", "{total: 4500000}")]
    [InlineData("school", "{per_period: 30000}", "{per_period: 90000}")]
    public void Identical_regions_never_do_worse_than_alone(string name, string budget, string tripled) =>
        Assert.True(Best(Edited(name, budget, tripled + "\nregions: {A: {}, B: {}, C: {}}")) <= 3 * Best(Edited(name)) * (1 + 1e-5));

    [Fact]
    public void Three_regions_match_the_same_problem_written_as_one_model()
    {
        string rows = string.Join(", ", Towns.Select((town, i) =>
            FormattableString.Invariant($"T{i}: {{U0: {town.Users}, b0: {town.Spread}{(i == 1 ? ", max_budget: 150" : "")}}}")));
        Scenario regional = Written(1, $"regions: {{{rows}}}"), joint = Written(3, "constraints: {total: [400 * u1^2 + u1 * U1 <= 150]}");

        Run apart = Optimizer.Optimize(regional).Run, together = Optimizer.Optimize(joint).Run;

        Near.Equal(together.Objective, apart.Objective, 1e-5);
        for (int i = 0; i < Towns.Length; i++)
            Near.Equal(together.SpendByControl[$"u{i}"].Sum(), apart.Regions[$"T{i}"].Spend, 2e-3);
        Near.Equal(150, apart.Regions["T1"].Spend, 1e-4);
    }

    private static Scenario Written(int towns, string rest)
    {
        return ScenarioFile.Parse($$"""
            format: 1
            model:
              compartments: { {{Each(i => $"U{i}: {Towns[i].Users}")}} }
              parameters: { {{Each(i => $"b{i}: {Towns[i].Spread}")}} }
              controls: { {{Each(i => $"u{i}: {{}}")}} }
              equations: { {{Each(i => $"U{i}: b{i} * U{i} * (1 - U{i} / 1000) - (0.3 + u{i}) * U{i}")}} }
            horizon: 6
            periods: 3
            discount: 0.03
            controls: { {{Each(i => $"u{i}: {{cost: 400 * u{i}^2 + u{i} * U{i}}}")}} }
            objective: {burden: {{Each(i => $"U{i}", " + ")}}, minimize: burden}
            budget: {total: 1500, per_period: 600}
            {{rest}}
            """);

        string Each(Func<int, FormattableString> entry, string separator = ", ") =>
            string.Join(separator, Enumerable.Range(0, towns).Select(i => FormattableString.Invariant(entry(i))));
    }
}
