using System.Text.RegularExpressions;
using DrugControl.Analysis;
using DrugControl.Calibration;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Planning;
using DrugControl.Reports;
using DrugControl.Tests.Support;
using DrugControl.Uncertainty;

namespace DrugControl.Tests;

public class ManualTests
{
    public static TheoryData<string> Commands => [.. DrugControl.Cli.Commands.CommandList.Root().Subcommands.Select(command => command.Name)];

    [Fact]
    public void The_library_example_runs_as_printed()
    {
        using var Console = new StringWriter();

        var scenario = ScenarioFile.Load("light-heavy");    // a built-in, or a path
        Plan plan = Planner.Plan(scenario);
        foreach (var (control, levels) in plan.Schedule)
            Console.WriteLine($"{control}: {string.Join(" ", levels)}");
        double averted = Simulator.Simulate(scenario).Burden - plan.Run.Burden;
        Console.WriteLine($"Spending {plan.Run.Spend:F0} {scenario.Currency} averts {averted:F0}.");

        Assert.InRange(plan.Run.Spend, 1, 12_000_000);
        Assert.Matches(@"(?s)^awareness: .*USD averts [1-9]\d+\.", Console.ToString());
        AssertIsPrinted("csharp");
    }

    [Fact]
    public void The_second_library_example_runs_as_printed()
    {
        using var Console = new StringWriter();

        ModelAnalysis analysis = Analyzer.Analyze(ScenarioFile.Load("education"));
        Console.WriteLine(analysis.WhyNoR0 ?? $"R0: {analysis.R0:F4}");
        foreach (Equilibrium equilibrium in analysis.Equilibria)
            Console.WriteLine($"{equilibrium.Kind}, {equilibrium.Stability}: S = {equilibrium.State["S"]:F0}");

        Comparison table = StrategyComparer.CompareTable([("Usual care", 5000, 1), ("Outreach", 10000, 2)], value: 20000);
        Console.WriteLine($"{table.Recommended?.Name}, at an ICER of {table.Recommended?.Icer}");

        Fit fit = Calibrator.Calibrate(ScenarioFile.Load("us-opioids-fit"), new CalibrateOptions { Starts = 2 });
        foreach (var (name, value) in fit.Fitted)
            Console.WriteLine($"{name} = {value:G3} ± {fit.StandardErrors[name]:G2}");
        var next = Calibrator.CarryForward(fit);    // starts where the data end

        Assert.Matches(@"(?s)^R0: 1\.5818.*DrugFree, Unstable.*Endemic, Stable.*Outreach, at an ICER of 5000.* ± \d", Console.ToString());
        Assert.Equal(2020, next.StartYear);
        AssertIsPrinted("cs");
    }

    [Fact]
    public void The_what_if_example_runs_as_printed()
    {
        using var Console = new StringWriter();

        var scenario = ScenarioFile.Load("light-heavy").WithBudget(total: 6_000_000);

        BudgetCurve curve = BudgetCurve.Trace(scenario, [0, 3_000_000, 6_000_000]);
        foreach (BudgetPoint point in curve.Points)
            Console.WriteLine($"{point.Budget:F0} averts {curve.NoIntervention.Burden - point.Plan?.Run.Burden:F0}");

        UncertaintyReport draws = UncertaintyAnalysis.Run(StrategyComparer.Compare(scenario), draws: 500);
        foreach (StrategyOutcomes s in draws.Strategies)
            Console.WriteLine($"{s.Name}: {s.Effect.Mean:F0} ({s.Effect.Low:F0} to {s.Effect.High:F0}), best in {s.ChanceBest?.Share:P0}");

        var options = new BriefOptions { Formats = BriefFormats.Html | BriefFormats.Pdf };
        WrittenBrief brief = PolicyBrief.Write(scenario, "reports/half-budget", options);
        Console.WriteLine(brief.Headline);

        Directory.Delete("reports/half-budget", recursive: true);
        Assert.Matches(@"(?s)^0 averts -?0\r?\n.*6000000 averts [1-9].*, best in \d.*Spend \$", Console.ToString());
        Assert.InRange(brief.Comparison.Recommended.Run.Spend, 1, 6_000_000);
        Assert.Contains(Path.Combine("reports/half-budget", "brief.pdf"), brief.Files);
        AssertIsPrinted("c#");
    }

    [Fact]
    public void Every_link_between_pages_leads_to_a_file()
    {
        foreach (string page in Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Concat(Directory.GetFiles(Repository.Root, "*.md")))
        {
            IEnumerable<string> links = Regex.Matches(File.ReadAllText(page), @"\]\((?!http|#)([^)#\s]+)").Select(link => link.Groups[1].Value);
            Assert.All(links, link => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(page), link)), $"{page}: {link}"));
        }
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_command_has_help_with_an_example_and_every_option_is_in_the_manual(string command)
    {
        ToolResult help = Tool.Run(command, "--help");
        string manual = string.Concat(Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Select(File.ReadAllText));

        Assert.Equal(0, help.Status);
        Assert.Contains($"Example:\n  drugcontrol {command}", help.Output);
        Assert.All(Regex.Matches(help.Output, "--[a-z-]+"), option => Assert.Contains(option.Value, manual));
    }

    // The examples have different fences because .ci/try-packages builds the blocks of one fence as one program.
    private static void AssertIsPrinted(string fence)
    {
        string[] source =
            [.. File.ReadLines(Path.Combine(Repository.Root, "tests", "DrugControl.Tests", "ManualTests.cs")).Select(line => line.Trim())];
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "library.md")).ReplaceLineEndings("\n");
        Assert.All(page.Split($"```{fence}\n")[1].Split("```")[0].Split('\n'), line => Assert.Contains(line.Trim(), source));
    }
}
