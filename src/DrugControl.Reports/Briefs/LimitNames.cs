using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Reports.Briefs;

/// <summary>Names budgets and constraints without symbols, where the constraint is simple enough.</summary>
internal static class LimitNames
{
    public static string InWords(this LimitStatus limit, Scenario scenario)
    {
        if (limit.Spend?.Programme is { } index && scenario.Programmes[index] is var programme)
            return Words.Upper(limit.Name[..^programme.Name.Length]) + Words.Lower(programme.Label);
        if (limit.Spend is not null)
            return Words.Upper(limit.Name);
        Constraint? constraint =
            scenario.Constraints.Where(c => limit.Name.Contains(c.Name, StringComparison.Ordinal)).MaxBy(c => c.Name.Length);
        if (constraint is null || !constraint.Right.IsConstant || Subject(constraint.Left, scenario) is not { } subject)
            return limit.Name;

        string relation = constraint.Relation switch { Relation.AtMost => "at most", Relation.AtLeast => "at least", _ => "exactly" };
        string plain = $"{subject}: {relation} {Numbers.Text(constraint.Right.Value)}{constraint.Name[constraint.Text.Length..]}";
        return limit.Name.Replace(constraint.Name, plain, StringComparison.Ordinal);
    }

    private static string? Subject(Expr left, Scenario scenario) => left.Op != Op.Symbol ? null : left.Name switch
    {
        Indicator.Prevalence => "People who use drugs",
        Indicator.Incidence => "People who start",
        Indicator.Deaths => "Deaths",
        var name => scenario.Model.Compartments.FirstOrDefault(c => c.Name == name)?.Label,
    };
}
