namespace DrugControl.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>A fault in DrugControl itself.</summary>
    public const int Defect = 1;
    public const int BadInput = 2;
    public const int NoAnswer = 3;
    public const int Interrupted = 130;
}
