namespace DrugControl.Economics;

/// <summary>Settings for comparing a scenario's strategies.</summary>
public sealed record CompareOptions
{
    /// <summary>Also tries every subset of the controls, each at its best.</summary>
    public bool Combinations { get; init; }

    /// <summary>The name of the strategy to measure increments from, in place of the scenario's <c>reference</c>.</summary>
    public string? Reference { get; init; }

    /// <summary>Told what is being worked on, from any thread.</summary>
    internal Action<string>? Progress { get; init; }
}
