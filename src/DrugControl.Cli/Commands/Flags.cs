using System.CommandLine;
using DrugControl.Input;

namespace DrugControl.Cli.Commands;

/// <summary>The options that several commands have, so that each is spelt and read in one way.</summary>
internal static class Flags
{
    public const int DefaultSeed = 1;

    public static Option<string?> OutFolder(string description) => new("--out") { Description = description, HelpName = "DIR" };

    public static Option<string?> OutFile(string description) => new("--out") { Description = description, HelpName = "FILE" };

    public static Option<bool> Robust() =>
        new("--robust") { Description = "Do best on average over the parameters' ranges, and seldom pass a budget" };

    public static Option<bool> Force() =>
        new("--force") { Description = "Replace files that DrugControl did not write, or that have been edited" };

    /// <summary>For a command that writes a scenario, which is the user's own from then on.</summary>
    public static Option<bool> ForceAny() => new("--force") { Description = "Replace files that are already there" };

    public static Option<int?> Draws(string description) => new("--draws") { Description = description, HelpName = "N" };

    public static Option<string?> Reference() =>
        new("--reference") { Description = "Measure gains and new money from this strategy", HelpName = "NAME" };

    public static Option<int?> Seed(string description) =>
        new("--seed") { Description = $"{description} [default: {DefaultSeed}]", HelpName = "S" };

    // With a span, each number of options would need code of its own compiled at every start.
    public static void AddOptions(this Command command, params Option[] options)
    {
        foreach (Option option in options)
            command.Options.Add(option);
    }

    /// <summary>The first of these that was typed, or null if none was.</summary>
    public static Option? FirstGiven(this ParseResult parsed, params Option[] options) =>
        Array.Find(options, option => parsed.GetResult(option) is { Implicit: false });

    public static int? Choice(this ParseResult parsed, Option<string?> option, params string[] words) =>
        parsed.GetValue(option) is not { } word ? null
        : Array.IndexOf(words, word.ToLowerInvariant()) is >= 0 and int index ? index
        : throw new InputException(
            $"{option.Name} cannot be {Wording.Quote(word)}.", $"Write {Wording.List(words.Select(one => $"{option.Name} {one}"), "or")}.");

    public static IEnumerable<string[]> Pairs(this ParseResult parsed, Option<string[]> option, string needs, string example) =>
        (parsed.GetValue(option) ?? []).Select(text => text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 }, _] pair
            ? pair
            : throw new InputException(
                $"{option.Name} needs {needs}, not {Wording.Quote(text)}.", $"Write, for example, {option.Name} {example}."));
}
