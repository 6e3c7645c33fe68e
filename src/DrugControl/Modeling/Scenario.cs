namespace DrugControl.Modeling;

/// <summary>A model with its costs, objective, budgets and rules: one funding question. Immutable, and valid once loaded.</summary>
public sealed record Scenario
{
    internal Scenario(Model model, IReadOnlyList<Programme> programmes, double horizon) =>
        (Model, Programmes, Horizon) = (model, programmes, horizon);

    /// <summary>The built-in's name, or the file's without its extension.</summary>
    public string Name { get; internal init; } = "scenario";

    /// <summary>The title for reports.</summary>
    public string Title { get; internal init; } = "";

    /// <summary>The currency of all money, or empty if the scenario names none.</summary>
    public string Currency { get; internal init; } = "";

    /// <summary>The length of the funded time, in the model's time unit.</summary>
    public double Horizon { get; internal init; }

    /// <summary>The number of equal budget periods in the horizon.</summary>
    public int Periods { get; internal init; } = 1;

    /// <summary>Things that are legal but probably unintended, found while loading.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Model Model { get; init; }

    /// <summary>One for each control, in the model's order.</summary>
    internal IReadOnlyList<Programme> Programmes { get; init; }

    /// <summary>Full paths of the files that this was read from, the scenario's own first. Empty for a built-in.</summary>
    internal IReadOnlyList<string> InputPaths { get; init; } = [];

    internal double? StartYear { get; init; }

    /// <summary>Whether years are named as fiscal ones, which begin on the anniversary of the start.</summary>
    internal bool HasFiscalYears { get; init; }

    /// <summary>The value of <c>t</c> at the start. Everything called "elapsed" counts from here.</summary>
    internal double StartTime { get; init; }

    /// <summary>The value of <c>t</c> at which funding ends.</summary>
    internal double HorizonTime => StartTime + Horizon;

    /// <summary>The value of <c>t</c> at the end of the follow-up.</summary>
    internal double FinalTime => HorizonTime + FollowUp;

    internal double FollowUp { get; init; }

    /// <summary>The yearly rate.</summary>
    internal double Discount { get; init; }

    internal Objective Objective { get; init; } = new();

    internal Budget Budget { get; init; } = Budget.None;

    /// <summary>Where set, policies, strategies and commitments are amounts of money for a period.</summary>
    internal GrantTerms? Grants { get; init; }

    internal IReadOnlyList<Constraint> Constraints { get; init; } = [];

    /// <summary>The holding time of targets at the end, where the file states one.</summary>
    internal double? HoldFor { get; init; }

    internal int? MaxActive { get; init; }

    internal IReadOnlyList<Strategy> Strategies { get; init; } = [];

    /// <summary>The name of the strategy that increments are measured from, where the user gives one.</summary>
    internal string? Reference { get; init; }

    internal IReadOnlyList<Region> Regions { get; init; } = [];

    internal CalibrationSetup? Calibration { get; init; }

    /// <summary>The fit that this scenario goes on from. Its data end where the scenario starts.</summary>
    internal PastFit? PastFit { get; init; }

    internal IReadOnlyList<Correlation> Correlations { get; init; } = [];

    internal Locality? Locality { get; init; }

    internal IReadOnlyList<Outlook> Outlooks { get; init; } = [];

    internal BriefDetails Details { get; init; } = new();

    internal IReadOnlyList<string> ControlNames => [.. Programmes.Select(p => p.Name)];

    internal bool HasBurden => Objective is not { Burden.IsZero: true, FinalBurden.IsZero: true };

    /// <summary>Whether real money is weighed against a burden whose value was left at 1. A paper's weights have no currency.</summary>
    internal bool LacksValue => Objective is { Minimize: Goal.Net, StatedValue: null } && HasBurden
        && (Budget.Available is not null || Currency.Length > 0 || Objective.Unit != new Objective().Unit);

    internal bool HasScheduleRules => Grants is not null || MaxActive < Programmes.Count || Programmes.Any(p => p.HasScheduleRules);

    /// <summary>The continuous discount rate per time unit.</summary>
    internal double DiscountRate => Math.Log(1 + Discount) * Model.TimeUnit.Years;

    /// <summary>The same question with levels as the controls. Commitments and strategies that are amounts are left out.</summary>
    internal Scenario InLevels() => Grants is null ? this : this with
    {
        Grants = null,
        Programmes = [.. Programmes.Select(p => p.Committed([]) with { Max = p.TopLevel, MaxChange = double.PositiveInfinity })],
        Strategies = [],
    };

    /// <summary>Cash for each unit of cost at the price year, when a period starts.</summary>
    internal double PriceIndex(int period) => Grants is null ? 1 : Prices.IndexAt(this, PeriodStart(period));

    internal double DiscountFactor(double elapsed) => Math.Exp(-DiscountRate * elapsed);

    /// <summary>The elapsed time at which a period, counted from 0, starts. Period <see cref="Periods"/> is the horizon.</summary>
    internal double PeriodStart(int period) => period == Periods ? Horizon : Horizon * period / Periods;
}
