using DrugControl.Expressions;

namespace DrugControl.Tests.Expressions;

public class TaylorBoundsTests
{
    [Theory]
    [InlineData("sin(3 * t) * cos(t^2) - tanh(2 - t)")]
    [InlineData("exp(-((t - 2) / 0.3)^2) / (1 + t)")]
    [InlineData("log(1 + t) * sqrt(t) + t^-1.5 + (-1 - t)^-11")]
    [InlineData("cos(2 * t)^21 + 2^t + t^sin(t)")]
    [InlineData("max(-1, sin(t) / 2) * abs(-t) + if(t > 0, exp(t), log(-t))")]
    public void The_bounds_hold_against_values_slopes_and_interpolation(string text)
    {
        Expr formula = ExpressionParser.Parse(text), slope = formula.Differentiate("t");
        var bounds = new TaylorBounds(new Tape([formula], ["t"], []), []);
        var random = new Random(3);
        for (int trial = 0; trial < 100; trial++)
        {
            double from = 0.2 + (4 * random.NextDouble()), length = Math.Pow(10, -1.5 * random.NextDouble()),
                t = from + (length * random.NextDouble());
            bounds.Enclose(from, from + length);
            double value = formula.Evaluate(_ => t), rounding = 1e-12 * (1 + Math.Abs(value));
            Assert.InRange(value, bounds.Range(0).Low - rounding, bounds.Range(0).High + rounding);
            Assert.InRange(length * slope.Evaluate(_ => t), bounds.Change(0).Low - rounding, bounds.Change(0).High + rounding);

            double[] nodes = [.. Enumerable.Range(0, 8).Select(i => from + (length * (1 + Math.Cos((i + 0.5) * Math.PI / 8)) / 2))];
            double lagrange =
                nodes.Sum(x => formula.Evaluate(_ => x) * nodes.Where(y => y != x).Aggregate(1.0, (p, y) => p * (t - y) / (x - y)));
            Assert.InRange(Math.Abs(lagrange - value), 0, bounds.Remainder(0) + rounding);
        }
    }

    [Fact]
    public void The_remainder_of_a_whole_cycle_is_the_textbook_one()
    {
        var bounds = new TaylorBounds(new Tape([ExpressionParser.Parse("sin(t)")], ["t"], []), []);
        bounds.Enclose(0, Math.Tau);
        Assert.Equal(2 * Math.Pow(Math.Tau / 4, 8) / 40320, bounds.Remainder(0), 12);
    }
}
