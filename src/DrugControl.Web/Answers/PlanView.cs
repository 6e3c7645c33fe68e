using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Input.Forms;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Reports.Briefs;
using DrugControl.Uncertainty;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Web.Answers;

/// <summary>A headline figure. <see cref="Exact"/> is unrounded, as are the ends of its 95% interval.</summary>
internal sealed record KeyFigure(
    string Key, string Text, string Label, double Exact, string? Range = null, double? Low = null, double? High = null);

/// <summary>A row of money: its total and each period as they are shown, and each period unrounded.</summary>
internal sealed record MoneyRow(string Name, string Label, string? Note, IReadOnlyList<string> Cells, IReadOnlyList<double> Exact);

/// <summary>A plan as the page shows it.</summary>
internal sealed class PlanView(Scenario scenario, Plan plan, Run idle)
{
    // Money is shown whole, or to this many digits if it is in small numbers.
    private const int MoneyDigits = 3;

    // Less than this share of the money is not worth a remark.
    private const double LeastShare = 0.01;

    private readonly Run run = plan.Run;

    /// <summary>What the form was taken to mean.</summary>
    public static object Reading(FilledForm filled) => new
    {
        filled.Scenario.Title,
        filled.Warnings,
        Periods = Enumerable.Range(0, filled.Scenario.Periods).Select(period => Calendar.PeriodName(filled.Scenario, period)),
        Budget = filled.Scenario.Budget.Available,
        Deaths = filled.Scenario.Locality is { } place
            ? $"The plan starts from about {Amount(place.YearlyDeaths, 3)} {place.DeathsLabel} a year."
            : null,
    };

    /// <summary>The <paramref name="draws"/> measure the plan against doing nothing; null until they are made.</summary>
    public object Summary(UncertaintyReport? draws) => new
    {
        Headline = Headline(),
        Figures = Figures(draws?.Strategies[1]),
        Caption = $"{(scenario.Grants is null ? "Spending" : "Grants")} by programme{Unit}",
        Rows = Funded.Select(own => Row(own.Name, own.Label, Note(own), Amounts[own.Name])),
        Unfunded = scenario.Programmes.Except(Funded).Where(own => own.Max > 0).Select(own => Lower(own.Label)).ToArray() is [_, ..] rest
            ? $"Not funded: {List(rest)}."
            : null,
        Total = Row("", "All programmes", null, Sum(Amounts.Values)),
        Places = run.Regions.Select(region => Row(region.Key, region.Key, null, region.Value.SpendByPeriod)),
        Remarks = Remarks(draws),
    };

    private IReadOnlyDictionary<string, IReadOnlyList<double>> Amounts => scenario.Grants is null ? run.SpendByControl : run.Grants;

    /// <summary>The one with most money first. In a plan of levels, one may run at no cost.</summary>
    private IEnumerable<Programme> Funded => scenario.Programmes
        .Where((_, j) => run.Policies.Any(policy => policy.Schedule[j]!.Any(setting => setting != 0)))
        .OrderByDescending(own => Amounts[own.Name].Sum());

    private string Unit => scenario.Currency.Length == 0 ? "" : $", in {scenario.Currency}";

    private static MoneyRow Row(string name, string label, string? note, IReadOnlyList<double> amounts) => new(
        name, label, note,
        [.. amounts.Prepend(amounts.Sum()).Select(amount => amount == 0 ? "–" : Numbers.Text(amount, MoneyDigits))], amounts);

    private static KeyFigure Figure(string key, double value, string label, Func<double, string> text, Estimate? drawn)
    {
        string? range = drawn is null ? null
            : $"95% interval: {text(drawn.Low)} to {text(drawn.High)}{(drawn.Low < 0 ? " (includes harm)" : "")}";
        return new KeyFigure(key, text(value), label, value, range, drawn?.Low, drawn?.High);
    }

    /// <summary>The grade of its evidence and, in a plan of levels, those.</summary>
    private string Note(Programme programme) => Sentences(
        programme.Evidence is { } own ? $"Evidence: {Lower(own.Grade.ToString())}" : null,
        scenario.Grants is null && plan.Schedule.TryGetValue(programme.Name, out IReadOnlyList<double>? levels)
            ? $"Levels: {string.Join(", ", levels.Select(level => Numbers.Text(level)))}"
            : null);

    private double[] Sum(IEnumerable<IReadOnlyList<double>> rows) =>
        [.. Enumerable.Range(0, scenario.Periods).Select(k => rows.Sum(row => row[k]))];

    private string Headline()
    {
        string[] funded = [.. Funded.Select(own => Lower(own.Label))];
        return funded.Length == 0
            ? "The best plan found spends nothing."
            : $"Spend {scenario.Money(run.Spend)} over {scenario.Duration(scenario.Horizon)} on {List(funded, 3)}.";
    }

    private IEnumerable<KeyFigure> Figures(StrategyOutcomes? drawn)
    {
        if (idle.Deaths is { } expected)
        {
            string label = $"deaths averted over {scenario.Window()}, of about {People(expected)} with no new funding";
            yield return Figure("deaths", NoiseFloor.Minus(expected, run.Deaths!.Value), label, People, drawn?.DeathsAverted);
        }

        if (scenario.HasBurden && !scenario.CountsOnlyDeaths())
        {
            string label = $"{scenario.Outcome().Effect} over {scenario.Window()}{(scenario.Discount == 0 ? "" : ", discounted")}";
            yield return Figure("effect", NoiseFloor.Minus(idle.Burden, run.Burden), label, value => Amount(value), drawn?.Effect);
        }

        string of = scenario.Budget.Available is { } budget ? $"spent, of {scenario.Money(budget)}" : "spent, with no budget set";
        yield return new KeyFigure("spend", scenario.Money(run.Spend), of, run.Spend);
    }

    private IEnumerable<Remark> Remarks(UncertaintyReport? draws)
    {
        foreach (Programme doubtful in Funded.Where(own => own.Evidence?.Grade >= EvidenceGrade.Inconclusive))
        {
            string doubt = doubtful.Evidence!.Grade == EvidenceGrade.Assumed ? "an effect that is assumed" : "evidence that is inconclusive";
            yield return new Remark(Sentences($"{doubtful.Label} is funded on {doubt}.", doubtful.Evidence.Finding), IsWarning: true);
        }

        if (LimitWords.Unused(scenario, run) is { } unused)
            yield return new Remark(unused, IsWarning: true);
        if (scenario is { Calibration: not null, PastFit: null })
            yield return new Remark("The scenario has not yet been fitted to its data: see 'drugcontrol calibrate'.", IsWarning: true);
        foreach (string warning in draws?.Warnings ?? [])
            yield return new Remark(warning, IsWarning: true);

        (int assumed, int inputs) = (scenario.Model.Parameters.Count(own => own.IsAssumed), scenario.Model.Parameters.Count);
        string share = $"Of the model’s {Numbers.Text(inputs)} inputs, {Numbers.Text(assumed)} are assumed, not measured.";
        bool isIllustration = 2 * assumed > inputs;
        if (isIllustration)
            yield return new Remark($"This is an illustration, not a forecast. {share}", IsWarning: true);
        yield return new Remark(Sentences(
            plan.Status == PlanStatus.Proven ? "No plan does better" : "This is the best plan found, not a proven best,",
            $"by the aim of {scenario.Aim()}.",
            scenario.Outcome().Gloss,
            plan.MoneyLeft > LeastShare * scenario.Budget.Available
                ? $"It leaves {scenario.Money(plan.MoneyLeft!.Value)}, for which it found no use that serves that aim within the rules."
                : null));
        yield return new Remark(Sentences(
            "The figures are a model’s projections, against no new funding.",
            (scenario.Reference ?? Strategy.Commitments(scenario)?.Name) is { } reference
                ? $"The brief measures gains from {Quoted(reference)} instead, so its figures differ."
                : null,
            assumed == 0 || isIllustration ? null : share,
            UncertaintyAnalysis.HasUncertainty(scenario)
                ? $"Intervals come from {Numbers.Text(AppraisalOptions.DefaultDrawsOf(scenario))} draws of the uncertain inputs."
                : "No input has a range, so there are no intervals.",
            "Read the brief before committing money."));
        if (scenario.Details.Notes is [var note, ..])
            yield return new Remark(note);
    }
}
