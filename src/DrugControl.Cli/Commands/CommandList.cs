using System.CommandLine;

namespace DrugControl.Cli.Commands;

internal static class CommandList
{
    /// <summary>In the order that help shows them.</summary>
    public static RootCommand Root() => new("With this much money, which drug interventions should we fund, and when?")
    {
        new ServeCommand(),
        new BriefCommand(),
        new PlanCommand(),
        new OptimizeCommand(),
        new CompareCommand(),
        new SimulateCommand(),
        new CalibrateCommand(),
        new AnalyzeCommand(),
        new DeriveCommand(),
        new NewCommand(),
        new CheckCommand(),
        new ListCommand(),
    };
}
