using System.CommandLine;
using DrugControl.Analysis;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Charts.Analysis;
using DrugControl.Reports.Output;

namespace DrugControl.Cli.Commands;

/// <summary>The options of <c>analyze</c> for figures. Any of them but <c>--force</c> turns the figures on.</summary>
internal sealed class FigureFlags
{
    private const string Swept = "NAME[=LOW:HIGH]";
    private const double LongestInHorizons = 1000;

    private readonly Option<bool> charts = new("--charts") { Description = "Write the figures as PNG, SVG and CSV, in reports/NAME" };
    private readonly Option<string?> folder = Flags.OutFolder("Write the figures in this folder");
    private readonly Option<double?> until =
        new("--until") { Description = "How long time courses run [default: horizon and follow-up]", HelpName = "LENGTH" };
    private readonly Option<string> vary =
        new("--vary") { Description = "The parameter or control to vary over time courses", HelpName = Swept };
    private readonly Option<string> phase = new("--phase") { Description = "The axes of the phase portrait", HelpName = "X,Y" };
    private readonly Option<string> contour =
        new("--contour") { Description = $"The axes of the R0 contours, each as {Swept}", HelpName = "X,Y" };
    private readonly Option<string> bifurcation =
        new("--bifurcation") { Description = "The axis of the bifurcation diagram", HelpName = Swept };
    private readonly Option<bool> force = Flags.Force();

    public FigureFlags(Command command) => command.AddOptions([charts, .. Choices, force]);

    private Option[] Choices => [folder, until, vary, phase, contour, bifurcation];

    public bool AreWanted(ParseResult parsed) =>
        parsed.GetValue(charts) || parsed.FirstGiven(Choices) is not null;

    /// <summary>Returns the paths written.</summary>
    public IReadOnlyList<string> Write(ParseResult parsed, AnalysisReport report, Terminal terminal)
    {
        Scenario scenario = report.Model.Scenario;
        FigureChoices choices = Read(parsed, report);
        var files = new OutputFolder(
            parsed.GetValue(folder) ?? OutputFolder.DefaultPath(scenario.Name), "analyze", scenario.InputPaths, parsed.GetValue(force));
        terminal.Progress("Drawing...");
        List<Func<Chart>> figures = AnalysisCharts.Of(report, FigureData.Of(report, choices, terminal.Interrupt), choices.Phase);
        Cores.For(figures.Count, k => files.Add(figures[k]()), terminal.Interrupt);
        return files.Commit(terminal.Interrupt);
    }

    private static (string, string) Pair(Option option, string text) =>
        FlagText.Items(text) is [string first, string second] && first.Split('=')[0] != second.Split('=')[0]
            ? (first, second)
            : throw new InputException($"{option.Name} cannot use '{text}'.", "Give two different names with a comma between.");

    private static Sweep SweepOf(Option option, string text, AnalysisReport report)
    {
        string[] parts = text.Split(['=', ':'], StringSplitOptions.TrimEntries);
        string[] names = [.. report.Model.ConstantNames.SkipLast(1)];
        if (!names.Contains(parts[0]))
            throw Analyzer.Unknown("parameter or control", parts[0], names);
        if (parts.Length == 1)
            return Sweep.Around(report.Analysis, parts[0], report.Elasticities);
        return parts.Length == 3 && FlagText.Number(parts[1]) is > -1e100 and var low
            && FlagText.Number(parts[2]) is < 1e100 and var high && low < high
            ? new(parts[0], low, high)
            : throw new InputException($"{option.Name} cannot use '{text}'.", $"Give a rising range, as in {parts[0]}=0.1:0.5.");
    }

    private FigureChoices Read(ParseResult parsed, AnalysisReport report)
    {
        Model model = report.Model.Model;
        double horizon = report.Model.Scenario.Horizon;
        if (parsed.GetValue(until) is { } length && !(length >= horizon / LongestInHorizons && length <= LongestInHorizons * horizon))
        {
            throw new InputException(
                $"--until cannot be {Numbers.Text(length)}.",
                $"Give from {Numbers.Text(horizon / LongestInHorizons)} to {Numbers.Text(LongestInHorizons * horizon)} "
                    + $"{model.TimeUnit.Name}s.");
        }

        var choices = new FigureChoices
        {
            Until = parsed.GetValue(until),
            Varied = parsed.GetValue(vary) is { } varied ? SweepOf(vary, varied, report) : null,
            Bifurcation = parsed.GetValue(bifurcation) is { } swept ? SweepOf(bifurcation, swept, report) : null,
            Phase = parsed.GetValue(phase) is { } axes ? Pair(phase, axes) : null,
        };
        string[] plottable = [.. report.Model.Active.Select(i => model.StateNames[i]), .. model.Definitions.Select(d => d.Name)];
        if (choices.Phase is var (x, y) && new[] { x, y }.Except(plottable).FirstOrDefault() is { } unknown)
            throw Analyzer.Unknown("compartment or definition", unknown, plottable);
        if (parsed.GetValue(contour) is not { } text)
            return choices;

        (string across, string up) = Pair(contour, text);
        return choices with { Contour = (SweepOf(contour, across, report), SweepOf(contour, up, report)) };
    }
}
