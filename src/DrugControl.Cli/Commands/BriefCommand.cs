using System.CommandLine;
using System.Text.Json.Nodes;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports;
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
    private readonly Option<int?> draws = Flags.Draws("Draws of the uncertain inputs; 0 for none [default: 1000, fewer among many regions]");
    private readonly Option<int?> seed = Flags.Seed("The seed of the draws");
    private readonly Option<bool> combinations = new("--combinations") { Description = "Also compare every subset of the programmes" };
    private readonly Option<string?> reference = Flags.Reference();
    private readonly Option<string?> paper = new("--paper") { Description = "a4 or letter, for pdf and docx [default: a4]", HelpName = "SIZE" };
    private readonly Option<bool> robust = Flags.Robust();

    public BriefCommand()
        : base("brief", "Compare the options and write a policy brief", "drugcontrol brief light-heavy --format html,pdf")
    {
        this.AddOptions(format, paper, output, force, draws, seed, combinations, reference, robust);
    }

    protected override int Run(Scenario scenario, ParseResult parsed, Terminal terminal)
    {
        BriefOptions options = OptionsOf(parsed) with { Progress = terminal.Progress };
        string path = parsed.GetValue(output) ?? OutputFolder.DefaultPath(scenario.Name);
        WrittenBrief brief = PolicyBrief.Write(scenario, path, options, terminal.Interrupt);
        foreach (string warning in brief.Warnings)
            terminal.Warn(warning);
        if (WantsJson(parsed))
        {
            terminal.WriteJson(new JsonObject
            {
                ["files"] = JsonValues.List(brief.Files, file => file),
                ["removed"] = JsonValues.List(brief.Removed, file => file),
                ["recommended"] = brief.Comparison.Recommended?.Name,
                ["headline"] = brief.Headline,
            });
            return ExitCode.Done;
        }

        terminal.WriteLine($"{brief.Headline}\n{brief.Verdict.Text}\n");
        foreach (Paragraph caveat in brief.Document.Front.OfType<Caution>().Single().Items)
            terminal.WriteLine($"{caveat.Lead} {caveat.Text}");
        terminal.WriteLine();
        foreach (string kind in options.Formats.Extensions())
            terminal.WriteLine($"Wrote {Path.Combine(path, "brief." + kind)}");
        terminal.WriteLine($"The numbers are in {Path.Combine(path, "brief.json")} and {Path.Combine(path, "data")}");
        if (brief.Removed.Count > 0)
            terminal.WriteLine($"Removed, as out of date: {Words.List(brief.Removed, 4)}");
        return ExitCode.Done;
    }

    private BriefOptions OptionsOf(ParseResult parsed)
    {
        if (parsed.GetValue(draws) is < 0 or > InputLimits.Draws)
            throw new InputException(
                "--draws is out of range.", $"Give a number up to {Numbers.Text(InputLimits.Draws)}, or 0 to leave uncertainty out.");
        return new BriefOptions
        {
            Formats = FormatNames.Parse(parsed.GetValue(format) is { Length: > 0 } given ? string.Join(',', given) : "html"),
            Paper = parsed.GetValue(paper)?.Trim().ToLowerInvariant() switch
            {
                null or "a4" => PaperSize.A4,
                "letter" => PaperSize.Letter,
                var other => throw new InputException($"There is no paper size {Wording.Quote(other)}.", "Give a4 or letter."),
            },
            Reference = parsed.GetValue(reference),
            Draws = parsed.GetValue(draws),
            Seed = parsed.GetValue(seed) ?? Flags.DefaultSeed,
            Combinations = parsed.GetValue(combinations),
            Robust = parsed.GetValue(robust),
            Force = parsed.GetValue(force),
            IsFromCommandLine = true,
        };
    }
}
