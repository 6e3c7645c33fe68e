using DrugControl.Input.Places;
using DrugControl.Input.Starting;
using DrugControl.Input.Tables.Times;
using DrugControl.Input.Writing;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Input.Forms;

/// <summary>Turns the deaths that a place reads from a table into typed ones that mean the same, so that the table is not needed.</summary>
internal static class TableCounts
{
    /// <summary>The reader's warnings are left in the findings of <paramref name="place"/>, a section with <c>data</c>.</summary>
    /// <exception cref="InputException">The table is at fault, or its periods have no names.</exception>
    public static List<(string Year, string Count)> Of(Node place)
    {
        List<DeathCount> counts = Read(place);
        List<(string, string)> typed = counts.ConvertAll(count => (Period.Text(count.Start, count.Years, isCalendar: true), Text(count)));
        Node again = Section($"deaths: {PlaceText.Deaths(typed)}", InputFile.Alone(""));
        return CountReader.Read(again, population: 1) is { } read && read.Count == counts.Count && read.Zip(counts).All(AreSame)
            ? typed
            : throw new InputException("The table's times do not add up to whole months or years.", "Export it by year or by month.");
    }

    public static Node Section(string yaml, InputFile file) => YamlReader.Read(new SourceText(file, yaml, new Findings()));

    private static List<DeathCount> Read(Node place)
    {
        List<DeathCount>? counts = CountReader.Read(place, population: 1);
        place.Source.Findings.ThrowIfFaulty();
        return counts!;
    }

    private static string Text(DeathCount count) =>
        YamlText.Number(count.Least) + (count.Most > count.Least ? CountReader.Between + YamlText.Number(count.Most) : "");

    private static bool AreSame((DeathCount First, DeathCount Second) pair) =>
        Math.Abs(pair.First.Start - pair.Second.Start) + Math.Abs(pair.First.Years - pair.Second.Years) <= Rounding.Slack
        && (pair.First.Least, pair.First.Most) == (pair.Second.Least, pair.Second.Most);
}
