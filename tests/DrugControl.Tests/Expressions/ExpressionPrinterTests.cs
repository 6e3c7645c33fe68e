using DrugControl.Expressions;

namespace DrugControl.Tests.Expressions;

public class ExpressionPrinterTests
{
    [Fact]
    public void Printed_text_parses_back_to_the_same_value()
    {
        var random = new Random(5);
        Op[] operations = [.. Enum.GetValues<Op>().Where(op => op is > Op.Symbol and <= Op.GreaterOrEqual), Op.Add, Op.Subtract, Op.Multiply,
            Op.Divide, Op.Negate];
        double[] constants = [2, -3, 0.1, -2.5e-7, 1e21, 1.0 / 3];
        Expr Grow(int depth)
        {
            if (depth == 0 || random.Next(8) == 0)
                return random.Next(3) == 0 ? constants[random.Next(constants.Length)] : Expr.Symbol(random.Next(2) == 0 ? "x" : "β1");
            Op op = operations[random.Next(operations.Length)];
            return op.IsComparison()
                ? Expr.If(Expr.Apply(op, Grow(depth - 1), Grow(depth - 1)), Grow(depth - 1), Grow(depth - 1))
                : Expr.Apply(op, Grow(depth - 1), op <= Op.Max ? Grow(depth - 1) : null);
        }

        static double ValueOf(string name) => name == "x" ? 0.7 : -1.3;
        Expr[] formulas = [.. Enumerable.Range(0, 3000).Select(_ => Grow(4))
            .Where(formula => ExprGraph.InOrder([formula]).All(node => double.IsFinite(node.Evaluate(ValueOf))))];
        Assert.True(formulas.Length > 1000);
        Assert.All(formulas, formula =>
            Assert.Equal(formula.Evaluate(ValueOf), ExpressionParser.Parse(ExpressionPrinter.Text(formula)).Evaluate(ValueOf)));
    }

    [Theory]
    [InlineData("a - (b + c) * d / (e * f)")]
    [InlineData("-x^2 + (-x)^2")]
    [InlineData("a^b^c * (a^b)^c")]
    [InlineData("min(a, 4.5e-7) * exp(-t)")]
    public void Text_has_only_the_brackets_that_it_needs(string text) =>
        Assert.Equal(text, ExpressionPrinter.Text(ExpressionParser.Parse(text)));

    [Theory]
    [InlineData("beta1 * S_d / N", @"\frac{\beta_{1}\,S_{d}}{N}")]
    [InlineData("β1 + beta_1", @"\beta_{1} + {\beta_{1}'}")]
    [InlineData("M_UE^2 * 3", @"M_{\mathrm{UE}}^{2} \cdot 3")]
    [InlineData("unit_cost * décès", @"\mathrm{unit\_cost} \cdot \mathrm{d\acute{e}c\grave{e}s}")]
    [InlineData("exp(x) * e", @"\exp(x)\,e")]
    [InlineData("2e-9 * sqrt(人)", @"2 \times 10^{-9}\,\sqrt{z_{1}}")]
    public void LaTeX_uses_greek_letters_and_subscripts(string text, string latex) =>
        Assert.Equal(latex, ExpressionPrinter.Latex(ExpressionParser.Parse(text)));
}
