namespace DrugControl.Economics;

/// <summary>Settings for comparing a scenario's strategies.</summary>
public sealed record CompareOptions
{
    /// <summary>Also tries every subset of the controls, each at its best.</summary>
    public bool Combinations { get; init; }

    /// <summary>Told what is being worked on, from any thread.</summary>
    internal Action<string>? Progress { get; init; }
}
