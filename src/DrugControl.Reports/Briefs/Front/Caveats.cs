using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Front;

/// <summary>What a reader must know before acting, the gravest first.</summary>
internal sealed class Caveats(AppraisalReport appraisal)
{
    private const int LongestNote = 320;
    private const double PoorFit = 0.25;

    private readonly Scenario scenario = appraisal.Scenario;

    public IEnumerable<Paragraph> ForFrontPage()
    {
        Paragraph? note = scenario.Details.Notes is [{ Length: <= LongestNote } first, ..] ? new(first, "From the author.") : null;
        return new[] { Unsolved(), Unlisted(), Fit(), Illustration() ?? Projection(), TailOff(), note }.OfType<Paragraph>();
    }

    public Paragraph? Unsolved() => appraisal.Unsolved.Count == 0 ? null : new(
        $"The calculation failed for {List(appraisal.Unsolved.Select(option => Quoted(option.Name)), 3)}, so a better option may have "
            + "been missed.",
        "The comparison is incomplete.");

    public Paragraph? TailOff()
    {
        if (appraisal.WithLongerFollowUp is not { } longer)
            return null;
        Run run = appraisal.Funded!.Run!;
        string counted = scenario.FollowUp == 0
            ? "Nothing is counted"
            : $"Only {scenario.Duration(scenario.FollowUp)} of benefit is counted";
        return new(
            $"{counted} after the last budget period, so late spending looks poor value. Counting "
                + $"{scenario.Duration(scenario.Horizon)} beyond it raises that period’s spend from "
                + $"{scenario.Money(run.SpendByPeriod[^1], 2)} to {scenario.Money(longer.SpendByPeriod[^1], 2)}. It is not advice to "
                + "wind down.",
            "Funding tails off because the analysis ends.");
    }

    private Paragraph? Unlisted() => appraisal.Unlisted is not { } run ? null : new(
        (appraisal.Recommended is { } chosen
            ? $"A schedule that was not among the options {Gains.Difference(scenario, run, chosen.Run!)}."
            : $"A schedule that was not among the options keeps within the limits, for {scenario.Money(run.Spend)}.")
            + " Ask for it to be compared before deciding.",
        "A better plan exists.");

    private Paragraph? Fit()
    {
        if (scenario.Calibration is not null && scenario.PastFit is null)
            return new(
                "The scenario names data to fit, but these results use its first guesses. Run calibrate, and brief the scenario "
                    + "that it writes.",
                "The model is not yet fitted.");
        return scenario.PastFit?.Series.MaxBy(series => series.MeanError) is { MeanError: > PoorFit and var error } worst
            ? new(
                $"For {Quoted(Lower(worst.Label))} it misses past figures by {Percent(error)} on average.",
                "The model fits the data poorly.")
            : null;
    }

    private Paragraph? Illustration()
    {
        Parameter[] assumed = [.. appraisal.Drivers.Where(parameter => parameter.IsAssumed)];
        int count = appraisal.Drivers.Count;
        string[] courses = [.. scenario.Model.Inputs.Where(input => input.IsAssumed).Select(input => Quoted(Lower(input.Label)))];
        bool isAllAssumed = scenario.Model.Parameters.All(p => p.IsAssumed) && courses.Length == scenario.Model.Inputs.Count;
        string? inputs = count == 0
            ? (isAllAssumed ? "None of the model’s numbers has a source." : null)
            : assumed.Length == 0 ? null
            : count == 1 ? $"The input that matters most, {NameOf(assumed[0])}, is assumed, not measured."
            : $"{(assumed.Length == count ? "The" : Upper(Count(assumed.Length)) + " of the")} {Count(count)} inputs that matter "
                + $"most {(assumed.Length == 1 ? "is" : "are")} assumed, not measured{(assumed.Length > 2 ? ", among them" : ":")} "
                + $"{List(assumed.Take(2).Select(NameOf))}.";
        if (courses.Length > 0 && !(count == 0 && isAllAssumed))
            inputs = Sentences(inputs, $"The course of {List(courses, 2)} over time is assumed.");
        string? costs = appraisal.HasUnsourcedCosts ? "Programme costs are assumed too." : null;
        return inputs is null && costs is null ? null : new(
            Sentences(
                inputs,
                inputs is null ? "The costs of the programmes are assumed, not measured." : costs,
                "Put local evidence in their place before committing money."),
            "This is an illustration, not a forecast.");
    }

    private Paragraph Projection() => new(
        Sentences(
            "The figures come from a model, and hold only as far as its structure and inputs do.",
            appraisal.Drivers.Count == 0 ? null : $"They depend most on {List(appraisal.Drivers.Take(2).Select(NameOf))}."),
        "These are projections.");

    private static string NameOf(Parameter parameter) => Quoted(Lower(parameter.Label));
}
