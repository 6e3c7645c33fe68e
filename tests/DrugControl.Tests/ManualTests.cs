using System.Text.RegularExpressions;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Planning;
using DrugControl.Tests.Support;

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
        string[] source = [.. File.ReadLines(Path.Combine(Repository.Root, "tests", "DrugControl.Tests", "ManualTests.cs")).Select(line => line.Trim())];
        string printed = File.ReadAllText(Path.Combine(Repository.Root, "docs", "library.md")).Split("```csharp")[1].Split("```")[0];
        Assert.All(printed.Split('\n'), line => Assert.Contains(line.Trim(), source));
    }

    [Fact]
    public void Every_link_between_pages_leads_to_a_file()
    {
        foreach (string page in Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Concat(Directory.GetFiles(Repository.Root, "*.md")))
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
}
