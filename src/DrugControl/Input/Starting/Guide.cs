using System.Text;
using DrugControl.Expressions;
using DrugControl.Input.Sections;
using DrugControl.Input.Writing;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Starting;

/// <summary>Adds a comment to each section of a file that has none, and examples of the sections that it lacks.</summary>
internal static class Guide
{
    public const string ExamplesHeading = "# More that a scenario can say. To use an example, remove the # from the start of its lines.";

    public static string ForScenario(string text, Scenario scenario, string fileName)
    {
        string shown = Wording.AsTyped(fileName);
        var guide = new StringBuilder($"""
            # After each change:  drugcontrol check {shown}
            # For the answer:     drugcontrol brief {shown}
            # Numbers may be written as 0.03, 3%, 1.5e6 or 1_500_000, but not with commas.
            #

            """.ReplaceLineEndings("\n"));
        guide.Append(Annotate(text, key => ScenarioComment(key, scenario), out Node root));
        guide.Append('\n').Append(ExamplesHeading).Append('\n');
        foreach ((string key, string comment, string example) in Examples(scenario).Where(example => root[example.Key] is null))
            guide.Append("\n## ").Append(comment).Append('\n').Append($"#{key}:{example.Replace("\n", "\n#", StringComparison.Ordinal)}\n");
        return guide.ToString();
    }

    public static string ForModel(string text) => Annotate(text, ModelComment, out _);

    private static string Annotate(string text, Func<string, string?> commentOn, out Node root)
    {
        root = Documents.Open(new SourceText(new InputFile(""), text, new Findings()));
        List<string> lines = [.. root.Source.Text.TrimEnd().Split('\n')];
        foreach (Entry entry in Enumerable.Reverse(root.Entries))
        {
            int at = entry.Key.Line - 1;
            if (commentOn(entry.Name) is not { } comment)
                continue;
            int top = at;
            while (top > 0 && lines[top - 1].StartsWith('#'))
                top--;
            if (entry.Value.Kind != NodeKind.Scalar)
            {
                lines.InsertRange(top, comment.Split('\n').Select(line => "# " + line));
                if (top > 0 && lines[top - 1].Length > 0)
                    lines.Insert(top, "");
            }
            else if (top == at && !lines[at].Contains(" #", StringComparison.Ordinal))
            {
                lines[at] += $"   # {comment}";
            }
        }

        return string.Join('\n', lines) + "\n";
    }

    private static string? ScenarioComment(string key, Scenario scenario) => key switch
    {
        "model" => "the model itself, a built-in one's name, or a file's path",
        "currency" => "of all the money here",
        "start_year" => "the calendar year in which the funding starts",
        "start_time" => "the value of t at the start",
        "horizon" => $"{scenario.Model.TimeUnit.Name}s of funding",
        "periods" => $"equal budget periods; a plan sets one {(scenario.Grants is null ? "level" : "grant")} a programme in each",
        "follow_up" => $"{scenario.Model.TimeUnit.Name}s after the funding in which its effects still count",
        "discount" => "a year, on both cost and burden",
        "parameters" => "These replace the model's values, or add new ones for the formulas below.\n"
            + "A value with no source is marked as assumed in reports. A range makes it uncertain.",
        "correlations" => "How the uncertain parameters move together: [name, name, coefficient].",
        "past_fit" => "The record of the fit that this goes on from, for the brief. Remove it if you change the fitted values.",
        "initial" => "The people in each compartment at the start, in place of the model's numbers.",
        "grants" => "The plan gives each programme an amount a period. step sets what amounts are multiples of. Funding is steady\n"
            + "unless you lift that with max_change: none and unbroken: false. Remove this line to plan in levels.",
        "controls" when scenario.Grants is not null =>
            $"The programmes. Each needs a cost, in money a {scenario.Model.TimeUnit.Name}, that rises with its level. It may have:\n"
            + "  max                               the highest level at which it can run\n"
            + "  min_spend, max_spend              earmarks over the horizon\n"
            + "  fixed: [250_000]                  grants already committed for the first periods\n"
            + "  setup_cost, min_run, min_grant    the cost of starting, the fewest periods on, the least grant",
        "controls" => $"The programmes. Each needs a cost, in money a {scenario.Model.TimeUnit.Name}, and may also have:\n"
            + "  min, max, levels: [0, 0.5, 1]     the levels at which it can run\n"
            + "  min_spend, max_spend              earmarks over the horizon\n"
            + "  fixed: [0.5]                      levels already committed for the first periods\n"
            + "  setup_cost, min_run, max_change   the cost of starting, the fewest periods on, the largest step",
        "objective" => "The best plan has the least value * burden + cost. For the least burden whatever the cost within\n"
            + "the budget, add minimize: burden; for the least money that meets the constraints, minimize: cost.",
        "budget" => "total limits all the spending; per_period is one amount, or a list with one for each period.\n"
            + "carry_over: true lets unspent money pass to later periods.",
        _ => null,
    };

    private static string? ModelComment(string key) => key switch
    {
        "time_unit" => "of every rate: year, month, week or day",
        "compartments" => "Groups of people, each with its size at the start.",
        "parameters" => "Each has a value, and may have a label, a source, and a range or a distribution with its sd.",
        "controls" => "The programmes, each at a level from min to max (0 to 1 unless stated). All at 0 is the status quo.",
        "define" => "Named formulas. Reports pick up population, prevalence, incidence and deaths.",
        "flows" => "name: FROM -> TO; people per time unit. An empty side is the outside world.",
        "equations" => "A compartment's rate of change, typed directly. It is added to that compartment's flows.",
        "reproduction" => "For R0: those who use drugs or can relapse, and the part of each one's inflow that is new use.",
        _ => null,
    };

    private static IEnumerable<(string Key, string Comment, string Example)> Examples(Scenario scenario)
    {
        Model model = scenario.Model;
        string name = model.Reproduction?.Compartments[0] ?? model.StateNames[^1];
        double size = model.Expand(model.Compartments.First(c => c.Name == name).Initial)
            .Evaluate(symbol => model.Parameters.First(p => p.Name == symbol).Value);
        yield return ("initial", "Your own numbers of people at the start.", $"\n  {name}: {Rounded(size)}");
        if (model.Parameters.FirstOrDefault(p => p.Value > 0) is { } parameter)
        {
            string range = $"[{Rounded(0.8 * parameter.Value)}, {Rounded(1.2 * parameter.Value)}]";
            yield return (
                "parameters",
                "Your own values. A range makes one uncertain.",
                $"\n  {parameter.Name}: {{value: {Rounded(parameter.Value)}, range: {range}}}");
        }

        yield return ("budget", "The money for the whole horizon, and for each period.", " {total: 1_000_000, per_period: 250_000}");
        yield return (
            "constraints",
            "Conditions that hold always, at_end, or in total over the horizon.",
            $"\n  at_end: [{name} <= {Rounded(Math.Max(1, size))}]");
        if (scenario.Programmes is [var first, ..])
        {
            (string title, string setting) = scenario.Grants is null
                ? ("Half level", YamlText.Number((first.Min + first.Max) / 2))
                : ("Last year's grant", Rounded(GrantSizes.Typical(scenario) / scenario.Programmes.Count));
            yield return (
                "strategies",
                $"What to compare, in place of the usual list. A setting is {(scenario.Grants is null ? "a level" : "an amount")}, "
                    + "a list of one a period, optimal or planned.",
                $"\n  {title}: {{{first.Name}: {setting}}}"
                + $"\n  Best plan: {YamlText.Map(scenario.Programmes.Select(p => (p.Name, (string?)"planned")))}");
            yield return ("max_active", "The most programmes that can run at once.", " 2");
        }

        if (scenario.Grants is not null)
            yield return ("inflation", "The yearly rise in prices. Grants and budgets are cash, and costs are at price_year.", " 3%");
        if (scenario is { StartYear: not null, Calibration: null, StartTime: 0 })
            yield return ("fiscal_year", "The month in which budget years begin, in start_year.", " July");
        if (scenario.Calibration is null)
        {
            yield return (
                "regions",
                "Places that share the budget, each with the values that differ there; or the path of a table of them.",
                $"\n  North: {{{name}: {Rounded(1.5 * size)}}}\n  South: {{{name}: {Rounded(0.5 * size)}}}");
        }

        yield return ("author", "For the brief, as are setting, perspective, price_year, funding and notes.", " Your name and organisation");

        static string Rounded(double value) => YamlText.Number(Numbers.Round(value, 3));
    }
}
