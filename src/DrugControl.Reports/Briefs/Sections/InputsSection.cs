using DrugControl.Appraisal;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using DrugControl.Uncertainty;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>Every input, with where it came from.</summary>
internal sealed class InputsSection(AppraisalReport appraisal)
{
    private const string NotStated = "Not stated";

    private readonly Scenario scenario = appraisal.Scenario;

    public IEnumerable<Block> Blocks()
    {
        IReadOnlyList<Parameter> parameters = scenario.Model.Parameters;
        yield return new Heading("Inputs and their sources");
        yield return new Table(
            "setting",
            "The question as it was set",
            ["Item", "As stated"],
            [.. Setting().Select(item => new Row([item.Name, item.Text]))]);
        if (parameters.Count > 0)
            yield return Inputs(parameters);
        if (scenario.Model.Inputs.Count > 0)
        {
            yield return Rows(scenario.Model.Inputs)
                .Column("Input", input => input.Label)
                .Column("Symbol", input => input.Label == input.Name ? "" : input.Name)
                .Column("Values", input => input.Describe())
                .Column("Source", input => Source(input.Source, input.IsAssumed))
                .Build("inputs-over-time", "Inputs that change over time",
                    "They are the same in every run. All values are in input-values.csv.");
        }
        yield return Rows(scenario.Model.Compartments.Index())
            .Column("Group", c => c.Item.Label)
            .Column("Symbol", c => c.Item.Label == c.Item.Name ? "" : c.Item.Name)
            .Column("At the start", c => ColumnUnit.Plain(appraisal.Baseline.Run!.States[c.Item.Name][0], 4))
            .Column("Source", c => StartSource(c.Item))
            .Build("groups", "The population at the start");
        if (scenario.Correlations.Count > 0)
        {
            yield return new Paragraph(
                $"{Upper(Count(scenario.Correlations.Count, "pair"))} of inputs vary together in the runs. They are listed in the "
                    + "data file correlations.csv.");
        }

        if (scenario.Regions.Count > 0)
            yield return new Paragraph("The values that differ by region are listed in the data file region-inputs.csv.");
    }

    public IEnumerable<Table> Data()
    {
        if (scenario.Model.Inputs.Count > 0)
        {
            yield return Rows(scenario.Model.Inputs.SelectMany(
                input => input.StatedTimes.Zip(input.Series.Values, (time, value) => (input.Name, time, value))))
                .Column("Symbol", row => row.Name).Column("Time", row => Cell.Exact(row.time)).Column("Value", row => Cell.Exact(row.value))
                .Build("input-values", "The values of the inputs that change over time");
        }
        if (scenario.Correlations.Count > 0)
        {
            yield return Rows(scenario.Correlations).Column("First", c => c.First).Column("Second", c => c.Second)
                .Column("Correlation", c => Cell.Exact(c.Coefficient)).Build("correlations", "Correlations between inputs");
        }

        if (scenario.Regions.Count > 0)
        {
            yield return Rows(scenario.Regions.SelectMany(region => region.Values.Select(value => (region.Name, value.Key, value.Value))))
                .Column("Region", row => row.Name).Column("Symbol", row => row.Key).Column("Value", row => Cell.Exact(row.Value))
                .Build("region-inputs", "Values that differ by region");
        }
    }

    private static string Source(string? source, bool isAssumed) => source is null ? "Assumed" : isAssumed ? $"Assumed: {source}" : source;

    private static string Spread(Distribution? distribution)
    {
        if (distribution is null)
            return ColumnUnit.None;
        static string Text(double value) => ColumnUnit.Plain(value).Text;
        string? range = (double.IsFinite(distribution.Low), double.IsFinite(distribution.High)) switch
        {
            (true, true) => $"{Text(distribution.Low)} to {Text(distribution.High)}",
            (true, false) when distribution.Low != 0 => $"above {Text(distribution.Low)}",
            (false, true) => $"below {Text(distribution.High)}",
            _ => null,
        };
        string? deviation = distribution.StandardDeviation > 0 ? $"SD {Text(distribution.StandardDeviation)}" : null;
        return string.Join(", ", new[] { distribution.Kind.ToString(), deviation, range }.OfType<string>());
    }

    private Table Inputs(IReadOnlyList<Parameter> parameters)
    {
        int assumed = parameters.Count(p => p.IsAssumed);
        string caption = $"The model’s inputs: {Count(assumed)} of {Count(parameters.Count)} {(assumed == 1 ? "is" : "are")} assumed";
        string note = Sentences(
            $"Rates are per {scenario.Model.TimeUnit.Name}.",
            appraisal.Drivers.Count > 0 ? "The inputs in bold matter most to the result." : null,
            scenario.Regions.Count > 0 ? "A region’s own values replace these." : null);
        return Rows(parameters, appraisal.Drivers.Contains)
            .Column("Input", p => p.Label)
            .Column("Symbol", p => p.Label == p.Name ? "" : p.Name)
            .Column("Value", p => ColumnUnit.Plain(p.Value, 4))
            .Column(
                "Uncertainty",
                p => p.Distribution is null || Variation.Varies(scenario, p) ? Spread(p.Distribution) : "Set by each region")
            .Column("Source", p => Source(p.Source, p.IsAssumed))
            .Build("inputs", assumed == 0 ? "The model’s inputs" : caption, note);
    }

    private TableBuilder<T> Rows<T>(IEnumerable<T> items, Func<T, bool>? isStrong = null) =>
        new(scenario, items) { IsStrong = isStrong ?? (_ => false) };

    private string StartSource(Compartment compartment) => scenario.Regions.Count > 0 ? "Sum over the regions"
        : compartment.Initial.IsConstant ? "No source recorded"
        : $"From the inputs: {ExpressionPrinter.Text(compartment.Initial)}";

    private IEnumerable<(string Name, string Text)> Setting()
    {
        BriefDetails details = scenario.Details;
        yield return ("Author", details.Author ?? NotStated);
        yield return ("Setting", details.Setting ?? NotStated);
        yield return ("Perspective", details.Perspective ?? NotStated);
        yield return ("Currency", scenario.Currency.Length == 0 ? NotStated : scenario.Currency);
        yield return ("Price year", details.PriceYear is { } year ? FormattableString.Invariant($"{year}") : NotStated);
        yield return ("Funding of this analysis", details.Funding ?? NotStated);
        yield return (
            "Model",
            Sentences(
                FullStop(scenario.Model.Title),
                scenario.Model.Source is { } source ? FullStop($"Source: {source}") : "No source is given."));
        yield return ("Time", $"{scenario.Duration(scenario.Horizon)} in {Count(scenario.Periods, "budget period")}"
            + (scenario.FollowUp > 0 ? $", then {scenario.Duration(scenario.FollowUp)} of follow-up" : ""));
        yield return (
            "Discount rate", scenario.Discount == 0 ? "None" : $"{Numbers.Percent(scenario.Discount, 3)} a year, on costs and outcomes");
        yield return (
            "Outcome",
            Upper(scenario.Objective.Unit)
                + (scenario.Objective.ShowsNetBenefit ? $", valued at {scenario.Money(scenario.Objective.Value, 6)} each" : ""));
        yield return ("Budget", Budget());
        if (scenario.MaxActive is { } most)
            yield return ("Programmes at once", $"At most {Count(most)}");
    }

    private string Budget()
    {
        Budget budget = scenario.Budget;
        string?[] parts =
        [
            budget.Total is { } total ? $"{scenario.Money(total, 6)} in total" : null,
            budget.PerPeriod is not { } each ? null : each.Min() == each.Max() ? $"{scenario.Money(each[0], 6)} a period"
                : $"by period, {string.Join("; ", each.Select(amount => scenario.Money(amount, 6)))}",
            budget.PerPeriod is null ? null : budget.CarryOver ? "unspent money carries over" : "unspent money does not carry over",
        ];
        return budget.Available is null ? "None" : Upper(string.Join("; ", parts.OfType<string>()));
    }
}
