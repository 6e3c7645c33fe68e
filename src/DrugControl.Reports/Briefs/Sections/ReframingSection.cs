using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>What would be funded if less or more time were counted, or only deaths.</summary>
internal static class ReframingSection
{
    public static IEnumerable<Block> Of(AppraisalReport appraisal)
    {
        if (appraisal.Reframings.Count == 0)
            yield break;

        Scenario scenario = appraisal.Scenario;
        (string Heading, Run Run)[] plans =
            [("This plan", appraisal.Funded!.Run!), .. appraisal.Reframings.Select(other => (Upper(NameOf(other)), other.Best))];
        IReadOnlyList<Funding>[] funding = [.. plans.Select(plan => Funding.Of(scenario, plan.Run))];
        var unit = ColumnUnit.For(funding.SelectMany(own => own.Select(f => (double?)f.NewMoney)));
        var table = new TableBuilder<int>(scenario, Enumerable.Range(0, scenario.Programmes.Count))
            .Column(unit.MoneyHeading("New money", scenario), j => scenario.Programmes[j].Label);
        foreach ((int i, (string heading, _)) in plans.Index())
            table.Column(heading, j => unit.Cell(funding[i][j].IsNew ? funding[i][j].NewMoney : 0));

        yield return new Heading("What the answer hangs on");
        yield return new Paragraph(Sentences(appraisal.Reframings.Select(Finding).Prepend("We chose again, with the same limits and rules.")))
        {
            KeepsWithNext = true,
        };
        yield return table.Build("reframings", "What each programme gets when the question is put another way");
    }

    private static string NameOf(Reframing other) => other.IsDeathsAlone ? "for deaths alone"
        : other.Scenario.FollowUp == 0 ? "with no follow-up"
        : $"with {other.Scenario.Duration(other.Scenario.FollowUp)} of follow-up";

    private static string Finding(Reframing other) => !other.ChangesMix
        ? $"{Upper(NameOf(other))}, no different mix does clearly better."
        : $"{Upper(NameOf(other))}, the mix changes: over {other.Scenario.Window()}, the best "
            + $"{Front.Gains.Difference(other.Scenario, other.Best, other.Own)}{Deaths(other)}.";

    private static string Deaths(Reframing other) =>
        other.Own.Deaths - other.Best.Deaths is { } fall && IsPlural(fall) && !BurdenKind.IsDeaths(other.Scenario)
            ? $", with {People(Math.Abs(fall))} {(fall > 0 ? "fewer" : "more")} deaths"
            : "";
}
