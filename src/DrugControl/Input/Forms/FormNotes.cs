using System.Globalization;
using System.Text.RegularExpressions;
using DrugControl.Input.Writing;

namespace DrugControl.Input.Forms;

/// <summary>Moves what the reader says of a scenario's lines to the fields that wrote them, with labels in place of keys.</summary>
internal sealed partial class FormNotes(ScenarioForm form, YamlEditor yaml, string fileName)
{
    private static readonly FormChoice[] Labels =
    [
        new("start_year", "First year"), new("population", "Residents"), new("deaths", "Overdose deaths"), new("per_period", "Budget"),
    ];

    public FieldNote Of(Diagnostic fault)
    {
        string field = fault.File == fileName && fault.Line > 0 ? FieldAt(fault.Line, Math.Max(1, fault.Column)) : "";
        return new FieldNote(field, InWords($"{fault.Message} {fault.Mend}"));
    }

    public FieldNote Of(string warning)
    {
        Match place = PlaceOfWarning().Match(warning);
        if (!place.Success || place.Groups[1].Value != fileName)
            return new FieldNote("", warning);
        int line = int.Parse(place.Groups[2].Value, CultureInfo.InvariantCulture);
        string text = yaml.Text.Split('\n')[line - 1];
        return new FieldNote(FieldAt(line, 1 + text.Length - text.TrimStart().Length), InWords(warning[place.Length..]));
    }

    [GeneratedRegex(@"^(.+?):(\d+): ")]
    private static partial Regex PlaceOfWarning();

    private string FieldAt(int line, int column)
    {
        string field = yaml.PathAt(line, column).ToArray() switch
        {
            ["place", var key, ..] => form.Values.ContainsKey(key) ? key : Fields.Figure(key),
            ["programmes" or "controls", _, "fixed", ..] => Fields.Pins,
            ["programmes" or "controls", var name, "price" or "cost", ..] => Fields.Price(name),
            ["programmes", var name, "capacity"] => Fields.Capacity(name),
            ["programmes" or "controls", ..] => Fields.Programmes,
            ["strategies", ScenarioForm.ProposalName, ..] => Fields.Proposal,
            [var key, ..] => key,
            _ => "",
        };
        bool isGroup = field == Fields.Programmes || (form.TakesGrants && field is Fields.Pins or Fields.Proposal);
        return isGroup || form.Values.ContainsKey(field) ? field : "";
    }

    private string InWords(string text) =>
        Labels.Concat(form.Figures).Concat(form.Programmes.Select(programme => new FormChoice(programme.Name, programme.Label)))
            .Aggregate(text, (own, key) => own.Replace($"'{key.Name}'", $"“{key.Label}”", StringComparison.Ordinal));
}
