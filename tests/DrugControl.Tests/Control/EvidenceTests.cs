using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Control.Problems;

namespace DrugControl.Tests.Control;

public class EvidenceTests
{
    private static readonly OptimizeOptions Textbook = new() { Method = SweepMethod.Textbook };

    [Theory]
    [InlineData("education", "1500000", 1500000, 3000, "the total budget")]
    [InlineData("capacity", "1700", 1700, 2, "T <= 1700 at all times")]
    [InlineData("least-money", "900]", 900, 2, "A <= 900 at the end")]
    [InlineData("least-money", "330", 270, 0.2, "deaths <= 270 in total")]
    public void A_shadow_price_is_the_slope_found_by_solving_again(string name, string text, double bound, double step, string limit)
    {
        double slope = (Best(With(bound + step), 1e-8) - Best(With(bound - step), 1e-8)) / (2 * step);

        ShadowPrice price = Assert.Single(Optimizer.Optimize(With(bound)).ShadowPrices, p => p.Limit.Name == limit);

        Near.Equal(slope, price.Price, 5e-3);

        Scenario With(double other) => Edited(name, text, FormattableString.Invariant($"{other}{(text.EndsWith(']') ? "]" : "")}"));
    }

    [Fact]
    public void Money_that_can_be_carried_over_is_priced_in_words_at_what_solving_again_gives()
    {
        double averted = (With(2_990_000) - With(3_010_000)) / 2;

        ShadowPrice price = Optimizer.Optimize(Edited("secret-public", "horizon", "start_year: 2027\nhorizon")).ShadowPrices[0];

        Assert.Equal(FormattableString.Invariant($"one more 1,000 in 2027 averts {averted / 10:G2} DALYs"), price.Meaning);

        static double With(int first) =>
            Best(Edited("secret-public", "3000000,", $"[{first}{string.Concat(Enumerable.Repeat(", 3000000", 9))}],"), 1e-8);
    }

    [Fact]
    public void A_budget_with_room_has_no_price() =>
        Assert.Empty(Optimizer.Optimize(Edited("education", "1500000", "15000000")).ShadowPrices);

    [Theory]
    [InlineData("constraints: {at_end: [x >= 7]}",
        "No way was found to meet x >= 7 at the end within the controls' bounds: the closest found is 5,")]
    [InlineData("controls: {u: {cost: u^2}}\nbudget: {total: 4}\nconstraints: {at_end: [x >= 3]}",
        "while keeping to the total budget: the closest found is 2,")]
    [InlineData("controls: {u: {min: 1, cost: u}}\nbudget: {total: 0.5}",
        "No way was found to meet the total budget within the controls' bounds: the closest found is 1,")]
    [InlineData("controls: {u: {min: 2}}\nconstraints: {always: [x <= 1]}", "the best found has 2, against 1")]
    [InlineData("initial: {x: 3}\nconstraints: {always: [x <= 1]}", "the starting state, which no control can change, has 3, against 1")]
    [InlineData("constraints: {at_end: [x >= 7], total: [x >= 4]}", "x >= 7 at the end reaches 5, against 7; x >= 4 in total reaches 2.5")]
    public void Limits_that_cannot_be_met_are_named_with_the_closest_value(string problem, string message)
    {
        var failure = Assert.Throws<NoAnswerException>(() => Optimizer.Optimize(Integrator("objective: {burden: x^2}\n" + problem)));

        Assert.Equal(NoAnswerReason.Infeasible, failure.Reason);
        Assert.Contains(message, failure.Message);
    }

    [Fact]
    public void A_target_just_within_reach_is_met() =>
        Near.Equal(4.999 * 4.999, Best(Integrator("objective: {burden: u^2}\nconstraints: {at_end: [x >= 4.999]}")), 1e-5);

    [Fact]
    public void A_model_that_diverges_under_every_control_says_when_and_where()
    {
        var failure =
            Assert.Throws<NoAnswerException>(() => Optimizer.Optimize(Edited("published-fishing", "x: x - x * y - 0.4 * x * u", "x: x^2")));

        Assert.Equal(NoAnswerReason.Diverged, failure.Reason);
        Assert.Matches(@"t = (2|1\.\d+): compartment", failure.Message);
    }

    [Theory]
    // The first bit of effort at the start averts 1 for a cost of 4.
    [InlineData("4 * u + u^2", 4)]
    // With economies of scale, full effort until T averts T - T²/2 for 3T, which pays from a value of 3.
    [InlineData("5 * u - 2 * u^2", 3)]
    public void Where_nothing_is_worth_funding_the_break_even_value_is_given(string cost, double expected)
    {
        Optimum optimum = Optimizer.Optimize(Integrator($"controls: {{u: {{cost: {cost}}}}}\nobjective: {{burden: 2 - x, value: 1}}", "max: 1"));

        Assert.True(optimum.FundsNothing);
        Assert.Equal(0, optimum.Run.Spend);
        Near.Equal(expected, optimum.BreakEvenValue.Value, 0.01);
    }

    [Fact]
    public void The_textbook_sweep_reproduces_the_published_tuberculosis_optimum() =>
        Near.Equal(5152.0731, Optimizer.Optimize(Edited("published-tuberculosis"), Textbook).Run.Objective, 1e-5);

    [Theory]
    [InlineData("cheap-controls", "controls still changed")]
    [InlineData("education", "knows no limits but bounds")]
    public void The_textbook_sweep_says_when_it_fails(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<NoAnswerException>(() => Optimizer.Optimize(Edited(name), Textbook)).Message);

    [Theory]
    [InlineData("--tolerance", "0")]
    [InlineData("--tolerance", "NaN")]
    [InlineData("--starts", "0")]
    [InlineData("--method", "magic")]
    public void A_bad_option_is_bad_input(string option, string value) => Assert.Equal(2, Tool.Run("optimize", "school", option, value).Status);

    [Fact]
    public void The_command_gives_one_costate_for_each_time_and_prices_in_words()
    {
        var json = Tool.Json("optimize", Repository.Case("school.yaml"));

        Assert.All(json["costates"].AsObject(), series => Assert.Equal(json["time"].AsArray().Count, series.Value.AsArray().Count));
        Assert.Contains((string)json["shadow_prices"][0]["meaning"], Tool.Run("optimize", Repository.Case("school.yaml")).Output,
            StringComparison.OrdinalIgnoreCase);
    }
}
