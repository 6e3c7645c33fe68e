using DrugControl.Appraisal;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs.Sections;
using DrugControl.Reports.Documents;
using static System.FormattableString;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Front;

/// <summary>The <see cref="BadNews"/> about what the plan rests on: the value of an outcome, the fit, and the inputs.</summary>
internal static class EvidenceCaveats
{
    private const int LongestNote = 320;

    /// <summary>Unless the verdict itself says this.</summary>
    public static Paragraph? NoValue(AppraisalReport appraisal) => appraisal is { Scenario.LacksValue: true, AwaitsValue: false }
        ? new(DefaultValue(appraisal.Scenario), "No value was set.")
        : null;

    public static string DefaultValue(Scenario scenario) =>
        $"Each {scenario.Outcome().Each} is valued at only {scenario.Money(1)}, by default. State a value, or ask for the least burden.";

    public static Paragraph? Fit(AppraisalReport appraisal)
    {
        Scenario scenario = appraisal.Scenario;
        if (scenario is { Calibration: not null, PastFit: null })
        {
            return new(
                "The scenario names data to fit, but these results use its first guesses. Run calibrate, and brief the scenario "
                    + "that it writes.",
                "The model is not yet fitted.");
        }

        (FittedSeries? misfit, FittedSeries? falseStart, double? dataEnd) = FitFindings.Of(scenario);
        string When(double time) => Invariant($"{(scenario.StartYear is null ? "time " : "")}{time:0.##}");
        string text = Sentences(
            misfit is null ? null
                : $"For {Quoted(Lower(misfit.Label))} it misses past figures by {Percent(misfit.MeanError!.Value)} on average.",
            falseStart?.Points[^1] is not { } last ? null
                : $"It puts {(falseStart == misfit ? "them" : Quoted(Lower(falseStart.Label)))} at {Amount(last.Modelled)} in "
                    + $"{When(last.Time)}, where the data show {Amount(last.Observed)}.",
            dataEnd is { } end ? $"The data end in {When(end)}, long before the plan starts." : null);
        return text.Length == 0 ? null
            : new(text, misfit is null ? "The model starts far from the data." : "The model fits the data poorly.");
    }

    public static Paragraph? Runaway(AppraisalReport appraisal) =>
        appraisal.Runaway is { } growth ? new(growth.Sentence, "The population runs away.") : null;

    /// <summary>The programmes that get new money on an effect that is assumed, or that studies have not shown.</summary>
    public static Paragraph? WeakEffects(AppraisalReport appraisal)
    {
        ILookup<EvidenceGrade?, string> graded = EvidenceSection.Funded(appraisal).ToLookup(p => p.Evidence?.Grade, p => Lower(p.Label));
        (string[] assumed, string[] open) = ([.. graded[EvidenceGrade.Assumed]], [.. graded[EvidenceGrade.Inconclusive]]);
        string text = Sentences(
            assumed.Length == 0 ? null
                : assumed.Length == 1 ? $"The effect of {List(assumed)} is assumed." : $"The effects of {List(assumed)} are assumed.",
            open.Length == 0 ? null : $"Studies of funding more {List(open)} are inconclusive.");
        return text.Length == 0 ? null : new(text, "Some evidence is weak.");
    }

    public static Paragraph Assumptions(AppraisalReport appraisal) => Illustration(appraisal) ?? new(
        Sentences(
            "They hold only as far as the model does.",
            appraisal.Drivers.Count == 0 ? null : $"They depend most on {List(appraisal.Drivers.Take(2).Select(NameOf))}."),
        "These are projections.");

    public static Paragraph? AuthorsNote(AppraisalReport appraisal) =>
        appraisal.Scenario.Details.Notes is [{ Length: <= LongestNote } first, ..] ? new(first, "From the author.") : null;

    private static Paragraph? Illustration(AppraisalReport appraisal)
    {
        Model model = appraisal.Scenario.Model;
        Parameter[] assumed = [.. appraisal.Drivers.Where(parameter => parameter.IsAssumed)];
        string[] courses = [.. model.Inputs.Where(input => input.IsAssumed).Select(input => Quoted(Lower(input.Label)))];
        if (appraisal.Drivers.Count == 0 && model.Parameters.All(p => p.IsAssumed) && courses.Length == model.Inputs.Count)
            return Of("None of the model’s numbers has a source.");
        string?[] guesses =
        [
            .. assumed.Take(2).Select(NameOf),
            courses.Length == 0 ? null : $"the course of {List(courses, 2)}",
            appraisal.HasUnsourcedCosts ? "programme costs" : null,
        ];
        return guesses.Any(guess => guess is not null) ? Of($"It rests on assumed values for {List(guesses.OfType<string>())}.") : null;

        // A scenario that was scaled to a real place is more than an illustration, but no less in need of checking.
        Paragraph Of(string text) =>
            new($"{text} Get local evidence first.",
                appraisal.Scenario.Locality is null ? "This is an illustration." : "Check before deciding.");
    }

    private static string NameOf(Parameter parameter) => Quoted(Lower(parameter.Label));
}
