using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs;
using DrugControl.Reports.Documents;
using DrugControl.Reports.Output;

namespace DrugControl.Reports;

/// <summary>Writes a scenario up for a decision-maker, as the <c>brief</c> command does.</summary>
public static class PolicyBrief
{
    /// <summary>Compares the options, and writes the brief. Its files are written all together or not at all.</summary>
    /// <param name="scenario">The question to answer. A brief is written even if no option keeps within its limits.</param>
    /// <param name="folder">Created if need be. An earlier brief there is replaced, if nobody has edited it.</param>
    /// <param name="options">The formats and draws; by default, HTML.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>, and leaves the folder as it was.</param>
    /// <exception cref="InputException">An option is out of range, a file is in the way, or the folder cannot be written.</exception>
    /// <exception cref="NoAnswerException">The model diverges with no intervention.</exception>
    public static WrittenBrief Write(Scenario scenario, string folder, BriefOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(folder);
        options ??= new BriefOptions();
        options.Formats.Check();
        if (!Enum.IsDefined(options.Paper))
            throw new InputException("The paper size is unknown.", "Choose A4 or Letter.");
        var asked = new AppraisalOptions
        {
            Draws = options.Draws,
            Seed = options.Seed,
            Combinations = options.Combinations,
            Reference = options.Reference,
            Robust = options.Robust,
            Progress = options.Progress,
        };
        AppraisalReport appraisal = Appraiser.Run(scenario, asked, cancellation);

        options.Progress?.Invoke("Writing the brief");
        Document document = Brief.Of(appraisal, options);
        var output = new OutputFolder(folder, "brief", scenario.InputPaths, options.Force);
        BriefFiles.Add(output, appraisal, document, options, cancellation);
        IReadOnlyList<string> files = output.Commit(cancellation);
        return new WrittenBrief(appraisal.Comparison, document)
        {
            Files = files,
            Removed = output.Removed,
            Warnings = BriefFiles.MissingLetters(document) is { Length: > 0 } letters
                ? [$"The font of the charts and the PDF lacks these characters, which appear there as boxes: {letters}"]
                : [],
        };
    }
}
