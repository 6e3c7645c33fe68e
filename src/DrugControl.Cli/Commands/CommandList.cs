using System.CommandLine;

namespace DrugControl.Cli.Commands;

internal static class CommandList
{
    public static RootCommand Root()
    {
        var root = new RootCommand("With this much money, which drug interventions should we fund, and when?");
        foreach (Type type in typeof(CommandList).Assembly.GetTypes().Where(t => t.IsSubclassOf(typeof(Subcommand)) && !t.IsAbstract))
            root.Subcommands.Add((Command)Activator.CreateInstance(type)!);
        return root;
    }
}
