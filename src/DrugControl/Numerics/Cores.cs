namespace DrugControl.Numerics;

/// <summary>Shares independent work among the processor's cores.</summary>
internal static class Cores
{
    /// <summary>
    /// Runs the body for 0 to count - 1. If any throw, the exception of the lowest index is the one passed on, unwrapped,
    /// so that failures are as repeatable as results.
    /// </summary>
    public static void For(int count, Action<int> body, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        if (count == 1)
            body(0);
        else if (count > 1)
            InParallel(count, body, cancellation);
    }

    private static void InParallel(int count, Action<int> body, CancellationToken cancellation)
    {
        var failures = new Exception?[count];
        var options = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, count, options, (index, loop) =>
        {
            try
            {
                body(index);
            }
            catch (Exception failure)
            {
                failures[index] = failure;
                loop.Break();
            }
        });
        if (Array.Find(failures, failure => failure is not null) is { } first)
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(first);
    }
}
