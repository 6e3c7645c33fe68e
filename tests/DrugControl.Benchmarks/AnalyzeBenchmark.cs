using DrugControl.Analysis;
using DrugControl.Modeling;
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
        Console.WriteLine(Invariant($"\n{Draws:N0} draws of {ParameterCount} gamma and beta parameters take {ours:0.000} s on one core,"));
        Console.WriteLine(Invariant($"which is {direct / ours:0} times as fast as Math.NET's quantiles."));
    }
}
