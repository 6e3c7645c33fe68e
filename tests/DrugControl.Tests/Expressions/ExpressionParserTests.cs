using DrugControl.Expressions;

namespace DrugControl.Tests.Expressions;

public class ExpressionParserTests
{
    [Theory]
    [InlineData("1 + x * 4", 13)]
    [InlineData("-x^2", -9)]
    [InlineData("2^x^2", 512)]
    [InlineData("2 ** -1 * x", 1.5)]
    [InlineData("12 / x / 2", 2)]
    [InlineData("10 - x - 2", 5)]
    [InlineData("2 * -x", -6)]
    [InlineData("--x + +1", 4)]
    [InlineData("min(5, x, 4) + max(x, 7)", 10)]
    [InlineData("sqrt(abs(-3 * x)) + exp(0) + log(1) + sin(0) + cos(0) + tanh(0)", 5)]
    [InlineData("1_500_000 + .5 + 1. + 2.5E+1", 1500026.5)]
    [InlineData("7%", 0.07)]
    [InlineData("2 × x − 1", 5)]
    [InlineData("β₁ + 𝛾 + e + pi + lambda + min", 18)]
    public void A_formula_has_its_usual_meaning(string text, double withEveryNameThree) =>
        Assert.Equal(withEveryNameThree, ExpressionParser.Parse(text).Evaluate(_ => 3));

    [Theory]
    [InlineData("", 0, "ends too soon")]
    [InlineData("x +", 3, "ends too soon")]
    [InlineData("2x", 1, "write 2 * x")]
    [InlineData("(a)(b)", 3, "operator is missing")]
    [InlineData("a * / b", 4, "should come before '/'")]
    [InlineData("a)", 1, "closes nothing")]
    [InlineData("1 000", 2, "1_500_000")]
    [InlineData("ln(x)", 0, "log(...)")]
    [InlineData("Exp(x)", 0, "'exp'")]
    [InlineData("min(x)", 0, "two values")]
    [InlineData("log(x, 2)", 5, "one value")]
    [InlineData("x²", 1, "x^2")]
    [InlineData("x / (1 - 1)", 2, "divides by zero")]
    [InlineData("sqrt(-1)", 0, "finite")]
    [InlineData("1e999", 0, "too large")]
    public void A_fault_has_its_offset_and_mend(string text, int offset, string words)
    {
        FormulaException fault = Assert.Throws<FormulaException>(() => ExpressionParser.Parse(text));
        Assert.Contains(words, $"{fault.Message} {fault.Mend}", StringComparison.Ordinal);
        Assert.Equal(offset, fault.Offset);
    }

    [Fact]
    public void Names_are_listed_as_written()
    {
        var names = new List<NameUse>();
        ExpressionParser.Parse("0 * a + exp(b)", names);
        Assert.Equal([new("a", 4), new NameUse("b", 12)], names);
    }
}
