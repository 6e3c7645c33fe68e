using System.CommandLine;
using System.Globalization;
using DrugControl.Input;
using DrugControl.Input.Starting;

namespace DrugControl.Cli.Commands;

/// <summary>The options with which <c>new</c> starts a scenario for a place.</summary>
internal sealed class PlaceFlags
{
    public const string Example =
        "drugcontrol new county.yaml --from opioids --population 600000 --deaths 2024:225,2025:210 --budget 24m --start 2027 --years 10";

    private static readonly string[] Roles = ["time", "deaths", "name", "population"];

    private readonly Option<string?> population = new("--population") { Description = "The place's residents, of all ages", HelpName = "N" };

    private readonly Option<string?> deaths =
        new("--deaths") { Description = "Its overdose deaths, as 2024:225,2025:210, or an agency's table of them", HelpName = "LIST|FILE" };

    private readonly Option<string?> places =
        new("--places") { Description = "Instead of those two, a table of places that share the budget", HelpName = "FILE" };

    private readonly Option<string?> deathsFrom =
        new("--deaths-from") { Description = "Which overdose deaths are counted [default: opioids]", HelpName = "opioids|any-drug" };

    private readonly Option<string?> budget = new("--budget") { Description = "The money for all the years, such as 24m", HelpName = "AMOUNT" };
    private readonly Option<int?> start = new("--start") { Description = "The first year of funding", HelpName = "YEAR" };
    private readonly Option<int?> years =
        new("--years") { Description = $"The years of funding [default: {PlaceForm.UsualYears}]", HelpName = "N" };
    private readonly Option<string?> name = new("--name") { Description = "The place's name [default: that of FILE]", HelpName = "TEXT" };

    private readonly Option<string[]> columns = new("--column")
    {
        Description =
            "The table's heading for the time, deaths, name or population; may be repeated [default: Year, Deaths, County, Population]",
        HelpName = "NAME=HEADING",
    };

    private readonly RowFlags rows = new();

    public Option[] All => [population, deaths, places, deathsFrom, budget, start, years, name, columns, .. rows.All];

    /// <summary>Null if none of these options was given. <paramref name="path"/> is the scenario's.</summary>
    public PlaceForm? Read(ParseResult parsed, string path)
    {
        if (parsed.FirstGiven(All) is null)
            return null;
        string? many = parsed.GetValue(places);
        if (many is not null && parsed.FirstGiven(population, deaths) is { } single)
            throw new InputException($"--places takes the place of {single.Name}.", "Use one or the other.");
        Option[] needed = many is null ? [population, deaths, budget, start] : [budget, start];
        if (Array.FindAll(needed, option => parsed.FirstGiven(option) is null) is [_, ..] missing)
            throw new InputException(
                $"A plan for a place also needs {Wording.List(missing.Select(option => option.Name))}.", $"For example: {Example}");

        string given = many ?? parsed.GetValue(deaths)!;
        bool isTable = many is not null || File.Exists(given) || !char.IsAsciiDigit(given.FirstOrDefault('0'));
        if (!isTable && parsed.FirstGiven([columns, .. rows.All]) is { } stray)
            throw new InputException($"{stray.Name} says how to read a table, and there is none.", "Give --deaths a file, or remove it.");
        string stem = Path.GetFileNameWithoutExtension(path).Replace('-', ' ').Replace('_', ' ');
        return new PlaceForm(parsed.GetValue(name) ?? CultureInfo.InvariantCulture.TextInfo.ToTitleCase(stem), Amount(parsed, budget))
        {
            Population = many is null ? Amount(parsed, population) : null,
            Deaths = isTable ? [] : Typed(given),
            Table = isTable ? TableAt(parsed, given, path, isMany: many is not null) : null,
            DeathsFrom = parsed.GetValue(deathsFrom),
            StartYear = parsed.GetValue(start)!.Value,
            Years = parsed.GetValue(years) ?? PlaceForm.UsualYears,
        };
    }

    private static double Amount(ParseResult parsed, Option<string?> option) => Amounts.Parse(parsed.GetValue(option)!) is > 0 and var amount
        ? amount
        : throw new InputException(
            $"{option.Name} needs a number above 0, not {Wording.Quote(parsed.GetValue(option)!)}.",
            "Write, for example, 600000, 600k or 2.4m.");

    private static List<(string, string)> Typed(string text) =>
    [
        .. text.Split(',', StringSplitOptions.TrimEntries).Select(
        item => item.Split([':', '='], StringSplitOptions.TrimEntries) is [var year, var count]
            ? (year, count)
            : throw new InputException(
                $"In --deaths, {Wording.Quote(item)} is not a year with its count, and there is no such file.",
                "Write 2024:1225,2025:1210, with no comma inside a number, or the path of a table.")),
    ];

    private DeathTable TableAt(ParseResult parsed, string table, string scenario, bool isMany)
    {
        ILookup<string, string> given = parsed.Pairs(columns, "a name and a heading", "deaths=\"Data Value\"")
            .ToLookup(pair => pair[0].ToLowerInvariant(), pair => pair[1]);
        string[] roles = isMany ? Roles : Roles[..2];
        if (given.FirstOrDefault(role => !roles.Contains(role.Key)) is { } unknown)
            throw new InputException(
                $"--column cannot name {Wording.Quote(unknown.Key)}.", $"Give {Wording.List(roles, "or")}, and then its heading.");

        // Unless a time or deaths are named, a table of places has a column for each year.
        string[] usual = ["Year", "Deaths", "County", "Population"];
        int first = isMany && !given.Contains(Roles[0]) && !given.Contains(Roles[1]) ? 2 : 0;
        return new DeathTable(
            Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(scenario))!, table).Replace('\\', '/'),
            [.. roles.Zip(usual, (role, heading) => (role, (IReadOnlyList<string>)[.. given[role].DefaultIfEmpty(heading)])).Skip(first)],
            rows.Read(parsed));
    }
}
