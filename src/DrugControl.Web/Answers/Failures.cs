using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Input.Forms;
using DrugControl.Modeling;

namespace DrugControl.Web.Answers;

/// <summary>What the page says when there is no answer.</summary>
internal static class Failures
{
    private const string UseCommandLine =
        "Save the scenario file, and give it to 'drugcontrol plan' or 'drugcontrol brief', which have no such cap.";

    public static object Message(Exception failure) => failure is FormException form ? new { form.Faults } : new { Failure = Explain(failure) };

    public static string Explain(Exception failure) => failure switch
    {
        InputException input => string.Join('\n', input.Diagnostics.Select(Told)),
        NoAnswerException => $"There is no answer. {failure.Message}",
        OutOfMemoryException => "There is not enough memory. Try fewer places or years.",
        IOException or UnauthorizedAccessException => $"The file could not be written: {failure.Message}",
        _ when NativeLibraries.Explain(failure) is var (message, mend) => $"{message}\n{mend}",
        _ => "DrugControl has a fault of its own here. Please report it, with the scenario file and this:\n"
            + $"{failure.GetType().Name}: {failure.Message}",
    };

    public static string TooLong(TimeSpan limit) =>
        $"This was stopped after {Numbers.Text(limit.TotalMinutes)} minutes, the most that the page allows. {UseCommandLine}";

    /// <exception cref="InputException">The scenario is more than the page takes on.</exception>
    public static void RefuseLarge(Scenario scenario, PageOptions options)
    {
        if (scenario.Regions.Count > options.Regions)
            throw new InputException(InputLimits.Exceeded("places", scenario.Regions.Count, options.Regions), UseCommandLine);
        if (scenario.Periods > options.Periods)
            throw new InputException(InputLimits.Exceeded("budget periods", scenario.Periods, options.Periods), UseCommandLine);
    }

    private static string Told(Diagnostic fault)
    {
        string line = fault.Line == 0 ? "" : FormattableString.Invariant($", line {fault.Line}");
        return $"{(fault.File.Length == 0 ? "" : $"{fault.File}{line}: ")}{fault.Message} {fault.Mend}";
    }
}
