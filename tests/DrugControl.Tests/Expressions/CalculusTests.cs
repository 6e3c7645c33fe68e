using System.Numerics;
using DrugControl.Expressions;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Support.RandomModels;

namespace DrugControl.Tests.Expressions;

public class CalculusTests
{
    [Fact]
    public void Both_modes_of_differentiation_agree_with_finite_differences() => ForAll(300, random =>
    {
        Expr formula = Formula(random, 4);
        double[] at = Point(random);
        Expr[] gradient = formula.Gradient(Names);
        for (int i = 0; i < Names.Length; i++)
        {
            double[] up = [.. at], down = [.. at];
            (up[i], down[i]) = (at[i] + 1e-6, at[i] - 1e-6);
            double difference = (Value(formula, up) - Value(formula, down)) / 2e-6;
            Near.Equal(difference, Value(gradient[i], at), 1e-6, floor: 1);
            Near.Equal(difference, Value(formula.Differentiate(Names[i]), at), 1e-6, floor: 1);
        }
    });

    [Fact]
    public void Compiled_code_agrees_with_the_interpreter_and_no_lane_depends_on_its_neighbours() => ForAll(10, random =>
    {
        // Enough formulas to be compiled in several pieces.
        Expr[] formulas = [.. Enumerable.Range(0, 150).Select(_ => Formula(random, 4))];
        formulas = [.. formulas, Expr.Sum(formulas), 7, Expr.Symbol("z")];
        double[][] points = [.. Enumerable.Range(0, Vector<double>.Count).Select(_ => Point(random))];
        Vector<double>[] lanes = [.. Names.Select((_, i) => new Vector<double>([.. points.Select(point => point[i])]))];
        var (scalars, vectors, alone) = (new double[formulas.Length], new Vector<double>[formulas.Length], new Vector<double>[formulas.Length]);

        Kernel<Vector<double>> inLanes = Kernel.CompileLanes(formulas, Names[..2], Names[2..]);
        inLanes.Evaluate(lanes.AsSpan(0, 2), lanes.AsSpan(2), vectors);
        Kernel<double> kernel = Kernel.Compile(formulas, Names[..2], Names[2..]);

        for (int lane = 0; lane < points.Length; lane++)
        {
            kernel.Evaluate(points[lane].AsSpan(0, 2), points[lane].AsSpan(2), scalars);
            Vector<double>[] same = Array.ConvertAll(points[lane], Vector.Create);
            inLanes.Evaluate(same.AsSpan(0, 2), same.AsSpan(2), alone);
            for (int f = 0; f < formulas.Length; f++)
            {
                Near.Equal(Value(formulas[f], points[lane]), scalars[f], 1e-10, floor: 1);
                Assert.Equal(alone[f][0], vectors[f][lane]);

                // Only the exponential has a method of its own in lanes.
                bool hasExp = ExprGraph.InOrder([formulas[f]]).Exists(node => node.Op == Op.Exp);
                Near.Equal(scalars[f], vectors[f][lane], hasExp ? 1e-12 : 0, floor: 1);
            }
        }
    });

    [Theory]
    [InlineData(-800)]
    [InlineData(-720)]
    [InlineData(705)]
    [InlineData(800)]
    [InlineData(double.NaN)]
    public void An_exponential_in_lanes_is_right_to_rounding_whatever_stands_beside_it(double far)
    {
        Kernel<Vector<double>> kernel = Kernel.CompileLanes([ExpressionParser.Parse("exp(x)")], ["x"], []);
        Vector<double>[] beside = [default], alone = [default];
        ForAll(200, random =>
        {
            double x = Math.ScaleB((2 * random.NextDouble()) - 1, random.Next(-10, 10));
            kernel.Evaluate([new Vector<double>(x).WithElement(0, far)], [], beside);
            kernel.Evaluate([new Vector<double>(x)], [], alone);

            Assert.Equal((Math.Exp(far), alone[0][1]), (beside[0][0], beside[0][1]));
            Near.Equal(Math.Exp(x), alone[0][1], 1e-15);
        });
    }

    [Fact]
    public void A_very_deep_formula_does_not_overflow_the_stack()
    {
        Expr x = Expr.Symbol("x"), sum = Expr.Sum(Enumerable.Range(1, 100_000).Select(k => k * x));

        Assert.Equal(100_000 * 100_001.0 / 2, sum.Gradient(["x"])[0].Value);
        Assert.Equal(100_000 * 100_001.0, sum.Evaluate(_ => 2));
    }

    [Fact]
    public void A_kernel_refuses_a_short_buffer() =>
        Assert.Throws<ArgumentException>(() => Kernel.Compile([Expr.Symbol("y")], Names, []).Evaluate([1], [], new double[1]));

    private static double[] Point(Random random) => [.. Names.Select(_ => (3 * random.NextDouble()) - 1.5)];

    private static double Value(Expr formula, double[] at) => formula.Evaluate(name => at[Array.IndexOf(Names, name)]);
}
