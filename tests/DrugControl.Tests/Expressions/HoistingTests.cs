using DrugControl.Expressions;

namespace DrugControl.Tests.Expressions;

public class HoistingTests
{
    [Fact]
    public void Kernels_that_keep_their_work_on_parameters_notice_every_change_to_them()
    {
        Expr[] formulas = [ExpressionParser.Parse("x * a^b + exp(a - b) / (x + log(1 + a))"), ExpressionParser.Parse("b^a")];
        Assert.NotNull(new Tape(formulas, ["x"], ["a", "b"]).Hoisted(2));

        // More kernels than a thread keeps results for, called in any order from several threads.
        Kernel<double>[] kernels = [.. Enumerable.Range(0, 70).Select(k => Kernel.Compile([k * formulas[0], formulas[1]], ["x"], ["a", "b"]))];
        Parallel.For(0, 4, seed =>
        {
            var random = new Random(seed);
            (double[] values, double[] outputs, int k) = ([1.5, 0.5], new double[2], 1);
            for (int i = 0; i < 3000; i++)
            {
                k = random.Next(4) == 0 ? random.Next(kernels.Length) : k;
                if (random.Next(3) == 0)
                    values[random.Next(2)] = random.NextDouble();
                (double x, double a, double b) = (random.NextDouble(), values[0], values[1]);

                kernels[k].Evaluate([x], values, outputs);

                Assert.Equal([k * ((x * Math.Pow(a, b)) + (Math.Exp(a - b) / (x + Math.Log(1 + a)))), Math.Pow(b, a)], outputs);
            }
        });
    }
}
