namespace DrugControl.Input;

/// <summary>What one load has found in all of its files, so that every fault is reported at once.</summary>
internal sealed class Findings
{
    private readonly List<Diagnostic> faults = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Full paths of the files read from disk.</summary>
    public List<string> Paths { get; } = [];

    public int FaultCount => faults.Count;

    public void Add(Diagnostic fault)
    {
        if (faults.Count > InputLimits.Faults)
            ThrowIfFaulty();
        faults.Add(fault);
    }

    /// <summary>Runs a step that gives up at its first fault, and keeps that fault with the rest.</summary>
    public T? Try<T>(Func<T> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (InputException failure) when (faults.Count <= InputLimits.Faults)
        {
            faults.AddRange(failure.Diagnostics);
            return null;
        }
    }

    public void ThrowIfFaulty()
    {
        if (faults.Count == 0)
            return;
        List<Diagnostic> ordered =
        [
            .. faults.Take(InputLimits.Faults).DistinctBy(f => f.ToString())
                .GroupBy(f => f.File).SelectMany(file => file.OrderBy(f => f.Line).ThenBy(f => f.Column)),
        ];
        if (faults.Count > InputLimits.Faults)
            ordered.Add(new Diagnostic("", 0, 0, $"Reading stopped after {InputLimits.Faults} faults.", "Mend these, and try again."));
        throw new InputException(ordered);
    }
}
