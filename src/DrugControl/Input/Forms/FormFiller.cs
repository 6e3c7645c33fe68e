using System.Text.RegularExpressions;
using DrugControl.Input.Sections;
using DrugControl.Input.Starting;
using DrugControl.Input.Writing;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;
using static DrugControl.Input.Writing.YamlText;

namespace DrugControl.Input.Forms;

/// <summary>A scenario file, and what reading that very text gives.</summary>
internal sealed record FilledForm(string FileName, string Text, Scenario Scenario, IReadOnlyList<FieldNote> Warnings);

/// <summary>Writes what was typed in a form into its scenario's text. Only what was changed is touched.</summary>
internal sealed partial class FormFiller
{
    private const int FirstYear = 1990, LastYear = 2100, MostYears = 50, LongestStem = 60;

    // In per cent.
    private const double LeastInflation = -10, MostInflation = 50, LeastPrice = 1, MostPrice = 10_000;

    private const string MoneyExample = "24m, 750k or 1,200,000";

    private readonly ScenarioForm form;
    private readonly FormInput input;
    private readonly YamlEditor yaml;

    private FormFiller(ScenarioForm form, FormInput input) => (this.form, this.input, yaml) = (form, input, new YamlEditor(form.Text));

    /// <exception cref="FormException">Some fields are at fault.</exception>
    public static FilledForm Fill(ScenarioForm form, IReadOnlyDictionary<string, string?> typed)
    {
        var input = new FormInput(form, typed);
        var filler = new FormFiller(form == ScenarioForm.Blank ? ForPlace(input) : form, input);
        filler.Write();
        input.ThrowIfFaulty();

        string fileName = filler.form.Name + ".yaml";
        var notes = new FormNotes(filler.form, filler.yaml, fileName);
        try
        {
            Scenario scenario = ScenarioFile.Parse(filler.yaml.Text, InputFile.Alone(fileName)) with { InputPaths = [fileName] };
            return new FilledForm(fileName, filler.yaml.Text, scenario, [.. scenario.Warnings.Select(notes.Of)]);
        }
        catch (InputException failure)
        {
            // Faults in the model mostly follow from those in fields, and are in its own terms.
            FieldNote[] faults = [.. failure.Diagnostics.Select(notes.Of)];
            throw new FormException(Array.FindAll(faults, fault => fault.Field.Length > 0) is [_, ..] placed ? placed : faults);
        }
    }

    /// <summary>The file that <c>new</c> would write. A field at fault gets a stand-in, so that the others' faults are found too.</summary>
    private static ScenarioForm ForPlace(FormInput input)
    {
        string name = input.Text(Fields.Name);
        if (name.Length == 0)
            input.Fault(Fields.Name, "Give the place's name, for the title of the brief.");
        var place = new PlaceForm(name, input.Positive(Fields.Budget, MoneyExample, "the money for all the years") ?? 1)
        {
            Population = Population(input) ?? 1,
            Deaths = Deaths(input),
            DeathsFrom = input.Text(Fields.DeathsFrom),
            Source = input.Text(Fields.Source),
            StartYear = StartYear(input) ?? FirstYear,
            Years = Years(input) ?? PlaceForm.UsualYears,
        };
        string stem = NotInNames().Replace(name[..Math.Min(name.Length, LongestStem)].ToLowerInvariant(), "-").Trim('-');
        return new ScenarioForm(stem.Length > 0 ? stem : "scenario", PlaceText.Write(place, PlaceForm.UsualModel, ScenarioForm.Blank.Model));
    }

    private static double? Population(FormInput input) => input.Positive(Fields.Population, "600,000", "the number of residents");

    private static int? StartYear(FormInput input) => input.Whole(Fields.Start, FirstYear, LastYear, "the first year of funding");

    private static int? Years(FormInput input) => input.Whole(Fields.Years, 1, MostYears, "a number of years");

    private static List<(string Year, string Count)> Deaths(FormInput input)
    {
        try
        {
            return TypedDeaths.Read(input.Text(Fields.Deaths));
        }
        catch (InputException failure)
        {
            input.Fault(Fields.Deaths, $"{failure.Diagnostics[0].Message} {failure.Diagnostics[0].Mend}");
            return [];
        }
    }

    [GeneratedRegex(@"[^\p{L}\p{Nd}]+")]
    private static partial Regex NotInNames();

    private bool IsChanged(string field) => form.Values.TryGetValue(field, out string? old) && old.Trim() != input.Text(field);

    private void Change(string field, Func<string?> value, params string[] path)
    {
        if (IsChanged(field))
            yaml.Set(value(), path);
    }

    private string? Positive(string field, string example, string? needed = null) =>
        input.Positive(field, example, needed) is { } amount ? Grouped(amount) : null;

    private void Write()
    {
        int periods = IsChanged(Fields.Years) ? Years(input) ?? form.Periods : form.Periods;
        WritePlace();
        Change(Fields.Years, () => Number(periods), "years");
        Change(Fields.Inflation, () => Number(input.Percent(Fields.Inflation, LeastInflation, MostInflation, "3%") ?? 0) + "%", "inflation");
        if (IsChanged(Fields.Budget) || IsChanged(Fields.Timing) || IsChanged(Fields.Years))
            WriteBudget(periods);
        Change(Fields.Aim, () => input.Text(Fields.Aim) == Fields.DeathsAim ? PlaceText.DeathsObjective : null, "objective");
        Change(Fields.Steady, () => input.IsOn(Fields.Steady) ? null : GrantReader.NoLimit, "grants", "max_change");
        Change(Fields.Steady, () => input.IsOn(Fields.Steady) ? null : "false", "grants", "unbroken");
        foreach (FormProgramme programme in form.Programmes)
        {
            if (programme.Per is null)
                WriteControl(programme.Name);
            else
                WriteOffer(programme.Name);
        }

        if (form.Programmes.Count > 0 && !form.Programmes.Any(programme => input.IsOn(Fields.On(programme.Name))))
            input.Fault(Fields.Programmes, "Switch on at least one programme.");
        if (form.TakesGrants)
            new GrantTables(form, input, yaml, periods).Write();
    }

    private void WritePlace()
    {
        (string old, string name) = (form.Values.GetValueOrDefault(Fields.Name, ""), input.Text(Fields.Name));
        if (old.Length > 0 && name.Length > 0 && form.Title.StartsWith(old + ":", StringComparison.Ordinal))
            Change(Fields.Name, () => Scalar(name + form.Title[old.Length..]), "title");
        foreach (string field in new[] { Fields.Name, Fields.DeathsFrom, Fields.Source })
            Change(field, () => Optional(input.Text(field)), "place", field);
        Change(Fields.Population, () => Grouped(Population(input) ?? 1), "place", "population");
        Change(Fields.Deaths, () => PlaceText.Deaths(Deaths(input)), "place", "deaths");
        Change(Fields.Start, () => Number(StartYear(input) ?? FirstYear), "start_year");
        foreach (string figure in form.Figures.Select(figure => figure.Name))
            Change(Fields.Figure(figure), () => input.Amount(Fields.Figure(figure), "4,500") is { } own ? Grouped(own) : null, "place", figure);
    }

    private void WriteBudget(int periods)
    {
        Node? budget = yaml.At("budget");
        (double? old, string timing) = (BudgetText.Read(budget, form.Periods).Sum, input.Text(Fields.Timing));
        double? sum = input.Positive(Fields.Budget, MoneyExample, old is null ? null : "the money for all the years");
        string? text = sum is null ? null
            : timing == BudgetText.Own && old > 0 ? BudgetText.Scale(budget!, sum.Value / old.Value)
            : BudgetText.Write(sum.Value, periods, timing);
        if (budget is not null && text != YamlEditor.Flow(budget))
            yaml.DropComment("budget");
        yaml.Set(text, "budget");
    }

    /// <summary>For a programme on a menu, or added to one.</summary>
    private void WriteOffer(string name)
    {
        string[] price = yaml.At("programmes", name, "price")?.Kind == NodeKind.Mapping ? ["price", "value"] : ["price"];
        Change(Fields.Price(name), () => Positive(Fields.Price(name), "7,900", "a price"), ["programmes", name, .. price]);
        Change(Fields.Capacity(name), () => Positive(Fields.Capacity(name), "500"), "programmes", name, "capacity");

        // A bare "off" gives way to any key that is set under it.
        Node? entry = yaml.At("programmes", name);
        bool isOn = input.IsOn(Fields.On(name));
        if (entry?.Kind == NodeKind.Mapping)
            yaml.Set(isOn ? null : "false", "programmes", name, "on");
        else
            Change(Fields.On(name), () => isOn ? "on" : "off", "programmes", name);
    }

    /// <summary>For a programme whose cost is a formula.</summary>
    private void WriteControl(string name)
    {
        if (IsChanged(Fields.Price(name)) && input.Percent(Fields.Price(name), LeastPrice, MostPrice, "120%") is { } percent and not 100)
        {
            string cost = (yaml.At("controls", name, "cost") ?? form.Model["defaults"]!["controls"]![name]!["cost"]!).Text;
            yaml.Set(Scalar($"{Number(percent)}% * ({cost.Trim()})"), "controls", name, "cost");
        }

        bool isOn = input.IsOn(Fields.On(name));
        Change(Fields.On(name), () => isOn ? null : "0", "controls", name, "max");
        if (isOn || !IsChanged(Fields.On(name)))
            return;
        yaml.Set(form.Model["controls"]![name]!["min"] is null ? null : "0", "controls", name, "min");
        yaml.Set(null, "controls", name, "levels");
    }
}
