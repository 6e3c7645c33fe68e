using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Input.Tables.Times;
using DrugControl.Modeling;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>The deaths that a place starts from, and whether the plan holds if the future differs.</summary>
internal static class OutlookSection
{
    public static IEnumerable<Block> Of(AppraisalReport appraisal)
    {
        (Scenario scenario, IReadOnlyList<OutlookTrial> trials) = (appraisal.Scenario, appraisal.Outlooks);
        if (trials.Count == 0 && scenario.Locality is null)
            yield break;
        yield return new Heading(scenario.Locality is null ? "If the future differs" : "Where we start, and if the future differs");
        if (scenario.Locality is { } locality && Start(appraisal) is { } start)
        {
            string share = Amount(start, 3) == Amount(locality.YearlyDeaths, 3) ? ""
                : $", of which {Amount(start, 3)} are taken to be of the kind that this brief counts";
            yield return new Paragraph(Sentences(
                $"The latest count is of {Counted(locality.Counts[^1])} {locality.DeathsLabel} in {When(locality.Counts[^1])}.",
                $"Allowing for chance, we start from {Amount(locality.YearlyDeaths, 3)} a year{share}.",
                "No trend is carried forward."))
            {
                KeepsWithNext = true,
            };
            yield return new Figure(Course(appraisal, locality, start / locality.YearlyDeaths));
        }

        if (trials.Count == 0)
            yield break;
        string discounted = scenario.Discount == 0 || BurdenKind.CountsPeople(scenario) ? "" : ", discounted";
        yield return new TableBuilder<OutlookTrial>(scenario, trials)
            .Column("Outlook", trial => trial.Outlook.Name)
            .Number("Deaths without it", trial => trial.Reference.Deaths)
            .Number("Deaths averted", trial => BurdenKind.IsDeaths(scenario) ? null : Added(trial).DeathsAverted)
            .Number(Upper(scenario.Outcome().Effect) + discounted, trial => Added(trial).Effect)
            .Column("Share of the best plan’s gain", trial => ColumnUnit.Percent(trial.ShareOfBest))
            .Column("Limits", trial => trial.Own.IsWithinLimits ? "" : "Broken")
            .Build("outlooks", $"This plan in each outlook, over {scenario.Window()}",
                "The best plan for an outlook is made knowing that it will come true.");

        static Increment Added(OutlookTrial trial) => new(trial.Scenario, trial.Own, trial.Reference);
    }

    /// <summary>For page one: where the deaths start, and in which outlooks the plan holds.</summary>
    public static Paragraph[] Summary(AppraisalReport appraisal)
    {
        IReadOnlyList<OutlookTrial> trials = appraisal.Outlooks;
        string? start = appraisal.Scenario.Locality is { } locality && Start(appraisal) is { } deaths
            ? $"Figures assume that deaths would stay near {Amount(deaths)} a year, going by counts up to {When(locality.Counts[^1])}."
            : null;
        if (trials.Count == 0)
            return start is null ? [] : [new(start, "The outlook.")];
        double[] averted = [.. trials.Select(trial => trial.Reference.Deaths - trial.Own.Deaths).OfType<double>()];
        string range = averted.Length > 1 && averted.Min() > 0 ? $", averting {People(averted.Min())} to {People(averted.Max())} deaths" : "";
        OutlookTrial? worst = trials.Where(trial => !trial.Holds).MinBy(trial => (trial.Own.IsWithinLimits, trial.ShareOfBest));
        string verdict = worst is null ? $"The plan holds if {Alternatives([.. trials.Select(trial => Lower(trial.Outlook.Name))])}{range}."
            : !worst.Own.IsWithinLimits ? $"If {Lower(worst.Outlook.Name)}, the plan breaks a limit."
            : worst.ShareOfBest <= 0 ? $"If {Lower(worst.Outlook.Name)}, the plan is not worth its cost."
            : $"If {Lower(worst.Outlook.Name)}, it has only {Percent(worst.ShareOfBest)} of the gain of a plan made for that.";
        int lost = appraisal.Scenario.Outlooks.Count - trials.Count;
        return [new(Sentences(start, verdict, lost > 0 ? $"{Upper(Count(lost, "outlook"))} had no answer." : null), "The outlook.")];
    }

    /// <summary>"deaths fall, stay level or rise": a first word that all share is said once.</summary>
    private static string Alternatives(string[] names)
    {
        string shared = names[0].Split(' ')[0] + " ";
        bool isShared = Array.TrueForAll(names, name => name.StartsWith(shared, StringComparison.Ordinal));
        return Input.Wording.List(names.Select((name, i) => i > 0 && isShared ? name[shared.Length..] : name), "or");
    }

    /// <summary>Deaths a year at the start, with nothing funded.</summary>
    private static double? Start(AppraisalReport appraisal) =>
        appraisal.Baseline.Run!.Indicators.GetValueOrDefault(Indicator.Deaths)?[0] / appraisal.Scenario.Model.TimeUnit.Years;

    private static string When(DeathCount count) => Period.Text(count.Start, count.Years, isCalendar: true);

    private static string Counted(DeathCount count) =>
        Numbers.Text(Math.Round(count.Least), 9) + (count.Most > count.Least ? $" to {Numbers.Text(Math.Round(count.Most), 9)}" : "");

    private static XyChart Course(AppraisalReport appraisal, Locality locality, double share)
    {
        (Scenario scenario, IReadOnlyList<DeathCount> counts) = (appraisal.Scenario, locality.Counts);
        IEnumerable<(string Name, Run Run)> courses = appraisal.Outlooks.Select(trial => (trial.Outlook.Name, trial.Reference))
            .DefaultIfEmpty((appraisal.Reference.Label, appraisal.Reference.Run!));
        IEnumerable<Mark> lines = courses.Select((course, i) => new Line(
            course.Name,
            Palette.At(i),
            CourseCharts.Times(scenario, course.Run),
            [.. course.Run.Indicators[Indicator.Deaths].Select(rate => rate / scenario.Model.TimeUnit.Years)]));
        var seen = new Points(
            Math.Abs(share - 1) < Numerics.Rounding.Slack ? "Counted" : $"Counted, times {Percent(share)}",
            new Swatch(Palette.Ink),
            [.. counts.Select(count => count.Middle)],
            [.. counts.Select(count => share * count.Count / count.Years)])
        {
            Errors = [.. counts.Select(count => share * (count.Most - count.Count) / count.Years)],
        };
        string title = "Deaths each year: counted, and projected with no new funding";
        string story = $"Line chart. {title}. The projections start near {Amount(share * locality.YearlyDeaths)}.";
        return new XyChart("outlooks", title, story, CourseCharts.TimeAxis(scenario), new Axis(""), [seen, .. lines]) { PlotHeight = 170 };
    }
}
