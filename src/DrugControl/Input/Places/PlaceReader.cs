using DrugControl.Input.Sections;
using DrugControl.Input.Tables.Times;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Input.Places;

/// <summary>One place as its scenario or table gives it. <see cref="Fault"/> takes a key, a message and a mend.</summary>
internal sealed record PlaceFigures(
    string Name, double Population, IReadOnlyList<DeathCount> Counts, Dictionary<string, double> Figures, Action<string, string, string> Fault);

/// <summary>
/// Scales a model to a scenario's <c>place</c> or <c>places</c>, by setting the parameters that the model's own <c>place</c> names.
/// </summary>
internal sealed class PlaceReader(ScenarioExpansion expansion, Node section, Node hooks, bool isMany)
{
    public static readonly string[] Keys =
        ["name", "population", "deaths", "deaths_from", "source", "suppressed", .. TableSource.Keys, .. TableSource.TimeKeys];

    public static readonly string[] ModelKeys = ["population", "deaths", "data_age", "deaths_from", "figures"];

    public static readonly string[] BudgetKeys = ["min_budget", "max_budget"];

    // Three times the highest rate of any US county.
    private const double HighestRate = 0.005;

    private const double StaleYears = 4;

    // A count this many standard deviations from the one before is more often a slip than news.
    private const double Surprise = 3.5;

    private readonly List<Entry> figures = hooks["figures"].AsEntries();

    private string Source => section["source"].AsText() ?? "Local figures, as the scenario gives them";

    public static void Apply(ScenarioExpansion expansion)
    {
        Node root = expansion.Root;
        Node? section = root["place"] ?? root["places"], hooks = expansion.Model["place"].WithKeys(ModelKeys);
        if (hooks is null)
        {
            section?.Fault("This model cannot be scaled to a place.", "Use model: opioids, or give your model a 'place' section.");
        }
        else if (section is null)
        {
            if (root["parameters"]?[hooks["population"]?.Text ?? ""] is null)
                root.Required("place", "{population: 600_000, deaths: {2024: 225, 2025: 210}, deaths_from: opioids}");
        }
        else if ((root["place"] is null ? root["regions"] : root["places"] ?? root["regions"]) is { } second)
        {
            second.Fault($"{section.Subject} and {second.Subject} both say where the plan is for.", "Remove one.");
        }
        else
        {
            new PlaceReader(expansion, section, hooks, isMany: root["place"] is null).Read();
        }
    }

    private void Read()
    {
        Findings findings = section.Source.Findings;
        int faults = findings.FaultCount;
        string[] optional = [.. figures.Select(figure => figure.Name), .. isMany ? BudgetKeys : []];
        section.WithKeys([.. Keys, .. optional, .. isMany ? ["subtotals"] : Array.Empty<string>()]);
        List<Entry> kinds = hooks.Required("deaths_from", "{opioids: {label: opioid deaths, usual_rate: 0.00016}}").AsEntries();
        string[] names = [.. kinds.Select(kind => kind.Name)];
        int? choice = section.Required("deaths_from", string.Join(", or ", names)).AsChoice(names);
        expansion.Root.Required("start_year", "2027");
        double? start = StartYearReader.Read(expansion.Root);
        List<PlaceFigures>? places = findings.Try(() => (isMany ? PlaceTable.Read(section, optional) : ReadOne(optional))!);
        if (places is null || choice is null || start is null || findings.FaultCount > faults)
            return;

        Node kind = kinds[choice.Value].Value.WithKeys("label", "usual_rate", "parameters")!;
        double usualRate = kind.Required("usual_rate", "0.00016").AsPositive() ?? 1;
        PoissonGamma? own = isMany ? null : DeathRates.Of(places[0].Counts, usualRate);
        (double[] rates, DeathCount[] whole) = own is { } belief
            ? ([belief.Mean], [.. places[0].Counts])
            : DeathRates.OfEach([.. places.Select(place => (place.Population, place.Counts))], usualRate);
        double[] deaths = [.. places.Zip(rates, (place, rate) => Numbers.Round(place.Population * rate, 6))];
        foreach ((PlaceFigures place, double yearly) in places.Zip(deaths))
            Check(place, yearly);
        var locality = new Locality(places.Sum(place => place.Population), kind["label"].AsText() ?? "deaths", whole, deaths.Sum());
        Warn(whole, start.Value);
        SetParameters(locality, own?.StandardDeviation * locality.Population, start.Value);
        Lay(kind["parameters"]);
        foreach (Entry figure in figures.Where(figure => places[0].Figures.ContainsKey(figure.Name)))
            SetFigure(figure, places.Sum(place => place.Figures[figure.Name]));
        string name = isMany ? Wording.Count(places.Count, "place") : places[0].Name;
        string residents = $"{Numbers.Rounded(locality.Population)} residents";
        expansion.Root = expansion.Root.WithDefault(section.Made(name.Length == 0 ? residents : $"{name}, {residents}"), "setting");
        expansion.Locality = locality;
        expansion.Regions = isMany ? [.. places.Zip(deaths, RegionOf)] : [];
    }

    private List<PlaceFigures>? ReadOne(string[] optional)
    {
        double? population = section.Required("population", "600_000").AsPositive();
        Dictionary<string, double> given = optional.Where(key => section[key] is not null)
            .ToDictionary(key => key, key => section[key].AsNonNegative() ?? 0);
        List<DeathCount>? counts = CountReader.Read(section, population ?? 1);
        return counts is null || population is null ? null : [new(section["name"].AsText() ?? "", population.Value, counts, given, Fault)];

        void Fault(string key, string message, string mend) => (section[key] ?? section).Fault(message, mend);
    }

    private void Check(PlaceFigures place, double deaths)
    {
        string among = $"among {Numbers.Text(place.Population, 9)} residents{(isMany ? $" of {Wording.Quote(place.Name)}" : "")}";
        if (deaths > HighestRate * place.Population || place.Counts.Any(count => count.Least > count.Population))
        {
            place.Fault(
                "population",
                $"So many deaths {among} are far beyond any known rate.",
                "Give the population in people, not thousands, and overdose deaths only.");
            return;
        }

        foreach (Entry figure in figures.Where(figure => place.Figures.ContainsKey(figure.Name)))
        {
            double value = place.Figures[figure.Name];
            string stated = $"'{figure.Name}' is {Numbers.Text(value, 9)}";
            if (value > figure.Value["most"].AsPositive() * place.Population)
                place.Fault(figure.Name, $"{stated}, which is too many {among}.", "Check both figures.");
            else if (value < figure.Value["least"].AsPositive() * deaths)
                place.Fault(figure.Name, $"{stated}, which is too few for {Numbers.Rounded(deaths)} deaths a year.",
                    "Give a number of people, not a share.");
            else if (figure.Value["below"].AsText() is { } whole && place.Figures.TryGetValue(whole, out double all) && value >= all)
                place.Fault(figure.Name, $"{stated}, which is not below '{whole}'.", $"'{whole}' includes these people. Check both figures.");
        }
    }

    private void Warn(DeathCount[] counts, double start)
    {
        (DeathCount last, Node at) = (counts[^1], section["deaths"] ?? section);
        string when = Period.Text(last.Start, last.Years, isCalendar: true);
        if (last.End > start + Rounding.Slack)
            at.Warn($"The deaths of {when} come after the plan starts, and are taken as those at its start. "
                + "To plan from now, raise 'start_year'.");
        else if (start - last.End > StaleYears)
            at.Warn($"The latest deaths are those of {when}, so little is known of the start. Add newer ones if there are any.");
        if (counts is not [.., var before, _])
            return;

        // Half a death keeps the logarithm of 0 finite.
        double change = Math.Log((last.Count + 0.5) / last.PersonYears * before.PersonYears / (before.Count + 0.5));
        double variance = (DeathRates.YearlyDrift * (last.Middle - before.Middle)) + (1 / (last.Count + 0.5)) + (1 / (before.Count + 0.5));
        if (Math.Abs(change) > Surprise * Math.Sqrt(variance))
            at.Warn($"The deaths of {when} are far from those before, and the plan starts from them. Check that the count is whole and right.");
    }

    private void SetParameters(Locality locality, double? deviation, double start)
    {
        DeathCount last = locality.Counts[^1];
        string counted = $"{Source}: {locality.DeathsLabel} up to {Period.Text(last.Start, last.Years, isCalendar: true)}, "
            + "with earlier years weighing more where deaths are few";
        double age = Math.Max(0, start - last.Middle) / ModelReader.ReadTimeUnit(expansion.Model["time_unit"]).Years;
        Set("population", locality.Population, Source, null);
        Set("deaths", locality.YearlyDeaths, counted, deviation);
        Set("data_age", Numbers.Round(age, 6), "The dates of the count and the plan", null);

        void Set(string hook, double value, string source, double? sd)
        {
            if (hooks.Required(hook, "a_parameter").AsText() is not { } name)
                return;
            Lay(section.Mapping((name, section.Mapping(
                ("value", section.Made(value)),
                ("source", section.Made(source)),
                ("distribution", sd is null ? null : section.Made("gamma")),
                ("sd", sd is null ? null : section.Made(Numbers.Round(sd.Value, 6)))))));
        }
    }

    /// <summary>A figure that is given takes the place of the model's estimate, a definition of the same name.</summary>
    private void SetFigure(Entry figure, double value)
    {
        Node terms = figure.Value.WithKeys("label", "least", "most", "below", "parameters")!;
        Node parameter = section.Mapping(("value", section.Made(value)), ("label", terms["label"]), ("source", section.Made(Source)));
        expansion.Model = expansion.Model.Without("define", figure.Name).With(parameter, "parameters", figure.Name);
        Lay(terms["parameters"]);
    }

    /// <summary>What the scenario itself says of a parameter comes first.</summary>
    private void Lay(Node? parameters)
    {
        foreach (Entry entry in parameters.AsEntries().Where(entry => expansion.Root["parameters"]?[entry.Name] is null))
            expansion.Root = expansion.Root.WithDefault(entry.Value, "parameters", entry.Name);
    }

    private Region RegionOf(PlaceFigures place, double deaths)
    {
        Dictionary<string, double> values = new(place.Figures.Where(figure => !BudgetKeys.Contains(figure.Key)))
        {
            [hooks["population"]?.Text ?? ""] = place.Population,
            [hooks["deaths"]?.Text ?? ""] = deaths,
        };
        double?[] limits = [.. BudgetKeys.Select(key => place.Figures.TryGetValue(key, out double amount) ? amount : (double?)null)];
        if (limits[0] > limits[1])
            place.Fault(BudgetKeys[0], $"The 'min_budget' of {Wording.Quote(place.Name)} is above its 'max_budget'.", "Correct one of them.");
        return new Region(place.Name, values, limits[0], limits[1]);
    }
}
