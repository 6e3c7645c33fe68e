using System.Text.RegularExpressions;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Reports.Briefs;

namespace DrugControl.Web.Answers;

/// <summary>The budgets and rules that a table of grants breaks, in the page's words.</summary>
internal static partial class LimitWords
{
    // Less money than this share of the spend is not worth a remark.
    private const double LeastShare = 0.005;

    public static string? Unused(Scenario scenario, Run run) =>
        run.Unused > LeastShare * run.Spend ? $"{scenario.Money(run.Unused)} of the grants is more than their programmes could use." : null;

    /// <summary>"$5,000 over the total budget", for the cap on spending that is passed by most; null if none is.</summary>
    public static string? Overspent(Scenario scenario, Run run) =>
        run.Limits.Where(IsOverspent).MaxBy(limit => limit.Value - limit.Bound) is { } worst
            ? $"{scenario.Money(worst.Value - worst.Bound)} over {Labelled(scenario, worst.Name)} "
                + $"({scenario.Money(worst.Value)} against {scenario.Money(worst.Bound)})"
            : null;

    /// <summary>Every other limit and rule that is broken.</summary>
    public static IReadOnlyList<string> Broken(Scenario scenario, Run run) =>
    [
        .. run.Limits.Where(limit => !limit.IsKept && !IsOverspent(limit)).Select(limit => limit.Name)
            .Concat(run.Policies.SelectMany(policy => ScheduleRules.Broken(scenario, policy.Schedule)))
            .Select(name => Labelled(scenario, name)).Distinct(),
    ];

    private static bool IsOverspent(LimitStatus limit) => !limit.IsKept && limit.Spend?.Relation == Relation.AtMost;

    private static string Labelled(Scenario scenario, string name)
    {
        if (scenario.Programmes.FirstOrDefault(own => name.EndsWith(" " + own.Name, StringComparison.Ordinal)) is { } programme)
            name = name[..^programme.Name.Length] + Words.Lower(programme.Label);
        return Change().Replace(name, "the limit of $1 on each change in the grant to")
            .Replace("fixed grants", "pinned grants", StringComparison.Ordinal);
    }

    [GeneratedRegex(@"^max_change (\S+) of")]
    private static partial Regex Change();
}
