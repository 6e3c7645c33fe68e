using DrugControl.Expressions;
using DrugControl.Input.Places;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Reads a scenario section by section, going on past each fault. What it gives is sound only if there are none.</summary>
internal sealed class ScenarioReader(Node file, string name)
{
    public static readonly string[] Keys =
    [
        "format", "title", "model", "horizon", "periods", "controls", "objective", "budget", "constraints", "strategies", "parameters",
        "initial", "discount", "follow_up", "currency", "start_year", "start_time", "max_active", "regions", "calibration", "correlations",
        "author", "setting", "perspective", "price_year", "funding", "notes", "past_fit", "inputs", "grants", "inflation", "fiscal_year",
        "years", "place", "places", "programmes", "outlooks", "reference",
    ];

    /// <summary>In the order of <see cref="Goal"/>.</summary>
    public static readonly string[] Goals = ["net", "burden", "cost"];

    private readonly Scope scope = new();

    // The file as it is read: with its model's defaults, and its place and programmes written out.
    private Node root = file;

    public Scenario Read()
    {
        Documents.CheckScenario(root);
        Node? modelRoot = Documents.OpenModel(root.Required("model", "light-heavy"));
        scope.IsComplete = modelRoot is not null;
        var expansion = new ScenarioExpansion(root, modelRoot);
        root = expansion.Root;
        var reader = new ModelReader(expansion.Model, root, scope);
        Model model = reader.Read(Path.GetFileNameWithoutExtension((modelRoot ?? root).Source.File.Name));

        Scenario scenario = ReadQuestion(model, reader.Controls) with { Regions = expansion.Regions };
        if (root["correlations"] is { } correlations)
            scenario = scenario with { Correlations = CorrelationReader.Read(correlations, model, scope) };
        if (root["regions"] is { IsEmpty: false } regions)
            scenario = scenario with { Regions = regions.Source.Findings.Try(() => new RegionReader(model, scope).Read(regions)) ?? [] };
        if (root["calibration"] is { IsEmpty: false } calibration)
            scenario = scenario with { Calibration = new CalibrationReader(calibration, scenario, scope).Read() };
        if (root["past_fit"] is { IsEmpty: false } fit)
            scenario = scenario with { PastFit = PastFitReader.Read(fit) };
        reader.ReportUnusedOverrides();
        ConditionCheck.Run(scope, scenario);
        if (scope.IsComplete)
            new StartCheck(scenario, scope, reader.Initials).Run();
        if (root["reference"] is { IsEmpty: false } reference)
            scenario = scenario with { Reference = StrategyReader.ReadReference(reference, scenario) };
        if (root.Source.Findings.FaultCount > 0)
            return scenario;
        scenario = expansion.Finish(scenario);
        if (scenario.Constraints.Count > 0)
            scenario = ConstraintReader.WithHoldingTimes(scenario, root["constraints"]);
        return scenario.Grants is null ? scenario : CostCheck.Run(scenario, root);
    }

    /// <summary>Reads the file as a model, and puts it in a scenario of one time unit with no costs or burden.</summary>
    public Scenario ReadModelAlone()
    {
        Documents.CheckModel(root, isInline: false);
        var reader = new ModelReader(root, null, scope);
        Model model = reader.Read(name);
        var scenario = new Scenario(model, reader.Controls, horizon: 1) { Name = name, Title = model.Title };
        ConditionCheck.Run(scope, scenario);
        if (scope.IsComplete)
            new StartCheck(scenario, scope, reader.Initials).Run();
        return scenario;
    }

    private static double ReadDiscount(Node? node)
    {
        double rate = node.AsNumber() ?? 0;
        bool isPercentage = node?.Text.Contains('%') == true;
        if (rate <= -1 || (rate >= 1 && !isPercentage))
        {
            node!.Fault(
                $"'discount: {Numbers.Text(rate)}' means {Numbers.Percent(rate, 4)} a year.",
                $"For {Numbers.Text(rate)} per cent, write {Numbers.Text(rate)}% or {Numbers.Text(rate / 100)}.");
        }
        else if (rate < 0 || (rate > 0.2 && !isPercentage))
        {
            node!.Warn($"The discount rate is {Numbers.Percent(rate, 4)} a year; most guidelines use 0 to 5%.");
        }

        return rate;
    }

    private static Budget ReadBudget(Node? node, int? periods)
    {
        if (node is { Kind: not NodeKind.Mapping, IsEmpty: false })
        {
            node.Fault("'budget' must say what it limits.", "Write budget: {total: 1_000_000} or budget: {per_period: 100_000}.");
            return Budget.None;
        }

        if (node.WithKeys("total", "per_period", "carry_over") is null)
            return Budget.None;
        var budget = new Budget(
            node!["total"].AsNonNegative(),
            node["per_period"] is { } amounts ? PeriodList.Read(amounts, periods, amount => amount.AsNonNegative() ?? 0) : null,
            node["carry_over"].AsFlag() ?? false);
        if (budget.CarryOver && budget.PerPeriod is null)
            node["carry_over"]!.Warn("'carry_over' changes nothing without 'per_period'.");
        return budget;
    }

    private Scenario ReadQuestion(Model model, List<Programme> controls)
    {
        int? periods = root["periods"] is null ? 1 : root["periods"].AsWhole(1, InputLimits.Periods);
        GrantTerms? grants = GrantReader.Read(root);
        Func<Node, Programme, double> readSetting = grants is null ? ProgrammeReader.ReadLevel : GrantReader.ReadAmount;
        List<Programme> programmes = ProgrammeReader.Read(root, controls, periods, scope, hasGrants: grants is not null)
            .ConvertAll(programme => programme with { Evidence = EvidenceReader.Read(root, programme.Name, model, scope) });
        double? startYear = StartYearReader.Read(root);
        return new Scenario(model, programmes, root.Required("horizon", "10").AsPositive() ?? 1)
        {
            Name = name,
            Title = root["title"].AsText() ?? name,
            Currency = root["currency"].AsText() ?? "",
            Periods = periods ?? 1,
            StartYear = startYear,
            HasFiscalYears = root["fiscal_year"] is not null && startYear % 1 > 0,
            Grants = grants,
            StartTime = root["start_time"].AsNumber() ?? 0,
            FollowUp = root["follow_up"].AsNonNegative() ?? 0,
            Discount = ReadDiscount(root["discount"]),
            Objective = ReadObjective(root["objective"]),
            Budget = ReadBudget(root["budget"], periods),
            Constraints = root["constraints"] is null ? [] : ConstraintReader.Read(root["constraints"], scope),
            MaxActive = root["max_active"].AsWhole(0, InputLimits.Controls),
            Strategies = root["strategies"] is null ? [] : StrategyReader.Read(root["strategies"], programmes, periods, scope, readSetting),
            Outlooks = EvidenceReader.ReadOutlooks(root["outlooks"], scope),
            Details = ReadDetails(),
        };
    }

    private Objective ReadObjective(Node? node)
    {
        var standard = new Objective();
        if (node is { Kind: NodeKind.Scalar, IsEmpty: false })
        {
            node.Fault("'objective' must say which formula this is.", "Write objective: {burden: ...}.");
            return standard;
        }

        return node.WithKeys("burden", "final_burden", "other_cost", "unit", "value", "minimize") is null ? standard : new Objective
        {
            Burden = scope.ReadRunning(node!["burden"]) ?? Expr.Zero,
            FinalBurden = node["final_burden"] is { } final ? scope.Read(final).Value : Expr.Zero,
            OtherCost = scope.ReadRunning(node["other_cost"]) ?? Expr.Zero,
            Unit = node["unit"].AsText() ?? standard.Unit,
            StatedValue = node["value"].AsNonNegative(),
            Minimize = (Goal)(node["minimize"].AsChoice(Goals) ?? 0),
        };
    }

    private BriefDetails ReadDetails() => new()
    {
        Author = root["author"].AsText(),
        Setting = root["setting"].AsText(),
        Perspective = root["perspective"].AsText(),
        PriceYear = root["price_year"].AsWhole(1000, 9999),
        Funding = root["funding"].AsText(),
        Notes = root["notes"].AsTexts(),
    };
}
