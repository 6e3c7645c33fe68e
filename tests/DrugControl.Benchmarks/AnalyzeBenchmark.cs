using DrugControl.Analysis;
using DrugControl.Modeling;
using DrugControl.Numerics;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace DrugControl.Benchmarks;

/// <summary>The whole <c>analyze</c> process on each built-in, and the speed of parameter draws.</summary>
internal sealed class AnalyzeBenchmark : IBenchmark
{
    private const double TargetSeconds = 2;
    private const int Draws = 10_000, ParameterCount = 30;

    public string Name => "analyze";

    public void Run()
    {
        Console.WriteLine(Invariant(
            $"| Built-in | `--json` (s) | 1,000 samples and charts (s, target {TargetSeconds}) | Peak (MB) |\n|---|---|---|---|"));
        DirectoryInfo folder = Directory.CreateTempSubdirectory("drugcontrol-");
        try
        {
            foreach (string name in (string[])["education", "light-heavy", "risk-groups", "school", "secret-public"])
            {
                ProcessResult bare = Best("analyze", name, "--json"),
                    full = Best("analyze", name, "--samples", "1000", "--out", folder.FullName);
                string verdict = full.Seconds > TargetSeconds ? " (missed)" : "";
                Console.WriteLine(Invariant($"| {name} | {bare.Seconds:0.00} | {full.Seconds:0.00}{verdict} | {full.PeakMegabytes:0} |"));
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        MeasureDraws();
    }

    private static ProcessResult Best(params string[] arguments) =>
        Enumerable.Range(0, 3).Select(_ => Harness.Tool(arguments)).MinBy(run => run.Seconds)!;

    private static void MeasureDraws()
    {
        Parameter[] parameters =
        [
            .. Enumerable.Range(0, ParameterCount).Select(k => new Parameter(Invariant($"p{k}"), "", 0.3)
            {
                Distribution = new(
                    k % 2 == 0 ? DistributionKind.Gamma : DistributionKind.Beta, double.NegativeInfinity, double.PositiveInfinity, 0.1),
            }),
        ];
        var values = new double[ParameterCount];
        double ours = Harness.BestSeconds(() =>
        {
            var sampler = new ParameterSampler(parameters, []);
            for (int draw = 0; draw < Draws; draw++)
                sampler.Draw(1, draw, values);
        });

        // The same two distributions, on a hundredth of the draws.
        double direct = 100 * Harness.BestSeconds(() =>
        {
            for (int k = 0; k < Draws * ParameterCount / 100; k++)
            {
                double probability = SplitMix64.Uniform(1, k, 0);
                values[0] = k % 2 == 0 ? Gamma.InvCDF(9, 30, probability) : Beta.InvCDF(6, 14, probability);
            }
        });
        Console.WriteLine(Invariant($"\n{Draws:N0} draws of {ParameterCount} gamma and beta parameters take {ours:0.000} s on one core,"));
        Console.WriteLine(Invariant($"which is {direct / ours:0} times as fast as Math.NET's quantiles."));
    }
}
