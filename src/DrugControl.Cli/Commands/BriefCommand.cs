using System.CommandLine;
using System.Text.Json.Nodes;
using DrugControl.Appraisal;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs;
using DrugControl.Reports.Documents;
using DrugControl.Reports.Json;
using DrugControl.Reports.Output;

namespace DrugControl.Cli.Commands;

internal sealed class BriefCommand : ScenarioCommand
{
    private readonly Option<string[]> format = new("--format")
    {
        Description = "Any of html, pdf, docx, xlsx and md, with commas between, or all [default: html]",
        HelpName = "LIST",
    };

    private readonly Option<string?> output = Flags.OutFolder("The folder to write in [default: reports/NAME]");
    private readonly Option<bool> force = Flags.Force();
    private readonly Option<int?> draws = Flags.Draws("Draws of the uncertain inputs; 0 for none [default: 1000]");
    private readonly Option<int?> seed = Flags.Seed("The seed of the draws");
    private readonly Option<bool> combinations = new("--combinations") { Description = "Also compare every subset of the programmes" };

    public BriefCommand()
        : base("brief", "Compare the options and write a policy brief", "drugcontrol brief light-heavy --format html,pdf")
    {
        this.AddOptions(format, output, force, draws, seed, combinations);
    }

    protected override int Run(Scenario scenario, ParseResult parsed, Terminal terminal)
    {
        AppraisalOptions options = OptionsOf(parsed) with { Progress = terminal.Progress };
        IReadOnlyList<string> formats =
            BriefFiles.ParseFormats(parsed.GetValue(format) is { Length: > 0 } given ? string.Join(',', given) : "html");
        string path = parsed.GetValue(output) ?? OutputFolder.DefaultPath(scenario.Name);
        var folder = new OutputFolder(path, Name, scenario.InputPaths, parsed.GetValue(force));
        AppraisalReport appraisal = Appraiser.Run(scenario, options, terminal.Interrupt);
        terminal.Progress("Writing the brief");
        Document brief = Brief.Of(appraisal, formats);
        BriefFiles.Add(folder, appraisal, brief, formats, terminal.Interrupt);
        IReadOnlyList<string> files = folder.Commit(terminal.Interrupt);

        if (BriefFiles.MissingLetters(brief) is { Length: > 0 } letters)
            terminal.Warn($"The font of the charts and the PDF lacks these characters, which appear there as boxes: {letters}");
        Verdict verdict = brief.Front.OfType<Verdict>().Single();
        if (WantsJson(parsed))
        {
            terminal.WriteJson(new JsonObject
            {
                ["files"] = JsonValues.List(files, file => file),
                ["removed"] = JsonValues.List(folder.Removed, file => file),
                ["recommended"] = appraisal.Recommended?.Name,
                ["headline"] = verdict.Headline,
            });
            return ExitCode.Done;
        }

        terminal.WriteLine($"{verdict.Headline}\n{verdict.Text}\n");
        foreach (Paragraph caveat in brief.Front.OfType<Caution>().Single().Items)
            terminal.WriteLine($"{caveat.Lead} {caveat.Text}");
        terminal.WriteLine();
        foreach (string kind in formats)
            terminal.WriteLine($"Wrote {Path.Combine(path, "brief." + kind)}");
        terminal.WriteLine($"The numbers are in {Path.Combine(path, "brief.json")} and {Path.Combine(path, "data")}");
        if (folder.Removed.Count > 0)
            terminal.WriteLine($"Removed, as out of date: {Words.List(folder.Removed, 4)}");
        return ExitCode.Done;
    }

    private AppraisalOptions OptionsOf(ParseResult parsed)
    {
        if (parsed.GetValue(draws) is < 0 or > InputLimits.Draws)
            throw new InputException(
                "--draws is out of range.", $"Give a number up to {Numbers.Text(InputLimits.Draws)}, or 0 to leave uncertainty out.");
        return new AppraisalOptions
        {
            Draws = parsed.GetValue(draws),
            Seed = parsed.GetValue(seed) ?? Flags.DefaultSeed,
            Combinations = parsed.GetValue(combinations),
        };
    }
}
