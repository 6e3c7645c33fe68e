using System.CommandLine;
using System.Text.Json.Nodes;
using DrugControl.Cli.Summaries;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Input.Tables;
using DrugControl.Modeling;
using DrugControl.Reports.Json;
using DrugControl.Reports.Output;
using DrugControl.Uncertainty;

namespace DrugControl.Cli.Commands;

internal sealed class CompareCommand : ScenarioCommand
{
    private readonly Option<bool> combinations = new("--combinations") { Description = "Also try every subset of the controls" };
    private readonly Option<double?> value = new("--value") { Description = "What one unit of effect is worth", HelpName = "MONEY" };
    private readonly Option<string?> reference = Flags.Reference();
    private readonly Option<int?> draws = Flags.Draws("Sample the uncertain parameters this many times");
    private readonly Option<int?> seed = Flags.Seed("Which draws to take");
    private readonly Option<string?> output = Flags.OutFolder("Write tables and charts there");
    private readonly Option<bool> force = Flags.Force();
    private readonly TableFlags tableFlags;

    private readonly Option<string?> table = new("--table")
    {
        Description = "Instead of a scenario, compare a table of strategies with their costs and effects, or of samples of those",
        HelpName = "FILE",
    };

    public CompareCommand()
        : base("compare", "Compare strategies by cost and effect, and recommend one", "drugcontrol compare light-heavy --draws 1000")
    {
        this.AddOptions(combinations, value, reference, draws, seed, output, force, table);
        tableFlags = new TableFlags(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(table) is { } path)
            return RunTable(path, parsed, terminal);
        if (Path.GetExtension(FileOf(parsed))?.ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx")
            throw new InputException("This is a table, not a scenario.", "Put --table before its name.", FileOf(parsed)!);
        if (tableFlags.FirstGiven(parsed) is { } stray)
            throw new InputException($"{stray.Name} says how to read a table.", "Add --table FILE, or leave it out.");
        if (parsed.GetValue(seed) is not null && parsed.GetValue(draws) is null)
            throw new InputException("--seed chooses the draws, and none are asked for.", "Add --draws 1000, or leave it out.");
        return base.Run(parsed, terminal);
    }

    protected override int Run(Scenario scenario, ParseResult parsed, Terminal terminal)
    {
        if (StrategyComparer.NetBenefitAt(parsed.GetValue(value)) is { } valued)
            scenario = scenario with { Objective = scenario.Objective with { StatedValue = valued.Value } };
        var options = new CompareOptions
        {
            Combinations = parsed.GetValue(combinations),
            Reference = parsed.GetValue(reference),
            Progress = terminal.Progress,
        };
        int? count = parsed.GetValue(draws);
        if (count is not null)
            UncertaintyAnalysis.Check(scenario, count.Value, StrategyList.Of(scenario, options.Combinations).Count);

        Comparison comparison = StrategyComparer.Compare(scenario, options, terminal.Interrupt);
        UncertaintyReport? report = count is null
            ? null
            : UncertaintyAnalysis.Run(
                comparison, count.Value, parsed.GetValue(seed) ?? Flags.DefaultSeed, terminal.Progress, terminal.Interrupt);
        return Present(comparison, report, scenario.InputPaths, parsed, terminal);
    }

    private int RunTable(string path, ParseResult parsed, Terminal terminal)
    {
        if (FileOf(parsed) is not null)
            throw new InputException("'compare' takes a scenario or --table, not both.", "Leave one out.");
        if (parsed.FirstGiven(combinations, draws, seed) is { } stray)
            throw new InputException(
                $"{stray.Name} needs a scenario, not a table.", "Leave it out. A table gives its own samples in a 'draw' column.");

        (TableOptions options, StrategyHeadings headings) = (tableFlags.Read(parsed), tableFlags.Headings(parsed));
        if (tableFlags.Effects(parsed, path) is var (effectsPath, effectsSheet))
        {
            if (Path.GetFullPath(effectsPath) == Path.GetFullPath(path) && effectsSheet == options.Sheet)
                throw new InputException("The costs and the effects are the same table.", "Give the effects' own file or sheet.");
            InputTable costs = InputTable.Read(path, WideSamples.OneMeasure, options);
            InputTable effects = InputTable.Read(effectsPath, WideSamples.OneMeasure, options with { Sheet = effectsSheet });
            return Analyse(WideSamples.Read(costs, effects, effectsSheet ?? Path.GetFileName(effectsPath), headings));
        }

        var shape = new TableShape(
            [headings.Of(StrategyHeadings.Strategy), headings.Of(StrategyHeadings.Cost), headings.Of(StrategyHeadings.Effect)],
            header => StrategyTable.Fits(header, headings) || WideSamples.Fits(header, headings))
        {
            Hint = StrategyHeadings.Hint,
        };
        InputTable source = InputTable.Read(path, shape, options);
        if (source.HasOtherLayout && !StrategyTable.Fits(source.Header, headings))
            return Analyse(WideSamples.Read(source, headings));
        var rows = new StrategyTable(source, headings);
        if (rows.Draws is not null)
            return Analyse(SampleTable.Read(rows));
        Comparison comparison = rows.Compare(parsed.GetValue(value), terminal.Warn).Against(parsed.GetValue(reference));
        return Present(comparison, null, [Path.GetFullPath(path)], parsed, terminal);

        int Analyse(DrawTable samples)
        {
            UncertaintyReport report =
                SampleTable.Analyse(samples, parsed.GetValue(value), terminal.Warn, parsed.GetValue(reference), terminal.Interrupt);
            return Present(report.Comparison, report, [.. samples.Sources.Select(one => Path.GetFullPath(one.File))], parsed, terminal);
        }
    }

    private int Present(Comparison comparison, UncertaintyReport? report, IReadOnlyList<string> inputs, ParseResult parsed, Terminal terminal)
    {
        foreach (string warning in comparison.Warnings.Concat(report?.Warnings ?? []))
            terminal.Warn(warning);
        IReadOnlyList<string> files = [];
        if (parsed.GetValue(output) is { } path)
        {
            terminal.Progress("Drawing the charts");
            var folder = new OutputFolder(path, Name, inputs, parsed.GetValue(force));
            ComparisonFiles.Add(folder, comparison, report, terminal.Interrupt);
            files = folder.Commit(terminal.Interrupt);
        }

        if (WantsJson(parsed))
        {
            JsonObject json = ComparisonJson.Of(comparison, report);
            json["files"] = JsonValues.List(files);
            terminal.WriteJson(json);
            return ExitCode.Done;
        }

        if (comparison.Scenario is { Title.Length: > 0 } scenario)
            terminal.WriteLine(scenario.Title + "\n");
        else if (comparison.Scenario is null && report is not null)
            terminal.WriteLine("By mean cost and effect\n");
        terminal.Write(ComparisonSummary.Of(comparison));
        if (report is not null)
            terminal.Write("\n" + UncertaintySummary.Of(report));
        if (files.Count > 0)
            terminal.WriteLine($"\nWrote {Wording.Count(files.Count, "file")} in {parsed.GetValue(output)}.");
        return ExitCode.Done;
    }
}
