namespace DrugControl.Input;

/// <summary>The input cannot be used as it stands. The command line exits with status 2.</summary>
public sealed class InputException : Exception
{
    internal InputException(IReadOnlyList<Diagnostic> diagnostics)
        : base(string.Join("\n\n", diagnostics)) => Diagnostics = diagnostics;

    /// <summary>For a fault that is on no one line, such as an option's value.</summary>
    internal InputException(string message, string mend, string file = "")
        : this([new Diagnostic(file, 0, 0, message, mend)])
    {
    }

    /// <summary>Every fault found, in file order.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
