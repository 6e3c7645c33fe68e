using DrugControl.Input.Tables;
using DrugControl.Input.Writing;
using DrugControl.Input.Yaml;
using static DrugControl.Input.Writing.YamlText;

namespace DrugControl.Input.Starting;

/// <summary>Writes the short, commented scenario of a place. Its programmes, prices and optional figures are the model's.</summary>
internal static class PlaceText
{
    /// <summary>What takes the place of the model's own objective, to count deaths alone.</summary>
    public const string DeathsObjective = "{burden: deaths, unit: overdose deaths, minimize: burden}";

    public static string Write(PlaceForm form, string modelName, Node model)
    {
        var yaml = new YamlText();
        yaml.Add("format", "1");
        yaml.Add("title", Scalar($"{form.Name}: a plan against opioid harm"));
        yaml.Add("model", Scalar(modelName));
        yaml.Line("");
        yaml.Indented(form.Population is null ? "places:" : "place:", WritePlace);
        yaml.Line("");
        yaml.Add("start_year", Number(form.StartYear));
        Add("years", Number(form.Years), "of funding");
        Add(
            "budget",
            BudgetText.Write(form.Budget, form.Years, BudgetText.Saved),
            $"a year; or, if it is all in hand now, {{total: {Grouped(form.Budget)}}}");
        Add("inflation", "3%", "a year; the budget is in cash, and is not raised");
        yaml.Line("");
        string money = $"{model["defaults"]?["currency"]?.Text} of {model["defaults"]?["price_year"]?.Text}";
        yaml.Line($"# Prices are in {money}. Put in your own, or write off in place of one.");
        yaml.Line("# Each may also have a capacity (the most people a year), a max_spend, or fixed: [grants already promised, by year].");
        yaml.Indented("programmes:", WriteProgrammes);
        yaml.Line("");
        yaml.Line("# Without its #, the line below has the plan count overdose deaths alone, and not both length and quality of life.");
        yaml.Line($"#objective: {DeathsObjective}");
        return yaml.ToString();

        void Add(string key, string value, string? comment) => yaml.Explained($"{key}: {value}", comment);

        void WritePlace()
        {
            if (form.Population is { } population)
            {
                yaml.Add("name", Scalar(form.Name));
                yaml.Add("population", Grouped(population));
            }

            if (form.Table is { } table)
                WriteTable(yaml, table);
            else
                Add("deaths", Deaths(form.Deaths), "add each new year as it comes");
            List<Entry> kinds = model["place"]!["deaths_from"].AsEntries();
            IEnumerable<string> meanings = kinds.Select(kind => $"{kind.Name} for {kind.Value["label"]?.Text}");
            Add("deaths_from", Scalar(form.DeathsFrom ?? kinds[0].Name), string.Join(", ", meanings));
            yaml.Add("source", Optional(form.Source));
            string how = form.Population is null ? "name their columns" : "fill them in";
            yaml.Line($"# If you know these, {how} and remove the #. They narrow the intervals.");
            foreach (Entry figure in model["place"]!["figures"].AsEntries())
                yaml.Explained($"#{figure.Name}:", figure.Value["label"]?.Text);
        }

        void WriteProgrammes()
        {
            foreach (Entry offer in (model["menu"]?["programmes"]).AsEntries())
            {
                Node? price = model["parameters"]?[offer.Value["price"]?.Text ?? ""];
                string label = model["controls"]?[offer.Name]?["label"]?.Text ?? offer.Name;
                Add(offer.Name, Map(("price", (price?["value"] ?? price)?.Text)), $"{label}: {offer.Value["per"]?.Text}");
            }

            yaml.Line("# To add one, say whom it reaches, what it changes, and its price for a person for a year:");
            yaml.Line("#outreach: {label: Street outreach, reaches: untreated, changes: {treatment_starts: +20%}, price: 400}");
        }
    }

    public static string Deaths(IEnumerable<(string Year, string Count)> deaths) =>
        Map(deaths.Select(entry => (entry.Year, (string?)Scalar(entry.Count))));

    public static void WriteTable(YamlText yaml, DeathTable table)
    {
        TableOptions options = table.Options;
        yaml.Add("data", Scalar(table.Path));
        foreach ((string key, IReadOnlyList<string> columns) in table.Headings)
            yaml.Add(key, OneOrList(columns));
        yaml.Add("where", options.Where.Count == 0 ? null : Map(options.Where.Select(filter =>
            (filter.Column, (string?)(filter.Excludes ? Map(("not", OneOrList(filter.Values))) : OneOrList(filter.Values))))));
        yaml.Add("sheet", Optional(options.Sheet));
        yaml.Add("decimal", options.Decimal?.ToString().ToLowerInvariant());
        yaml.Add("marks", options.Marks is null ? null : List(options.Marks.Select(Scalar)));

        static string OneOrList(IReadOnlyList<string> texts) => texts is [var one] ? Scalar(one) : List(texts.Select(Scalar));
    }
}
