using DrugControl.Expressions;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Checks each <c>if</c>, once every formula has been read. A jump is sound only at a time that is known before the run.</summary>
internal static class ConditionCheck
{
    public static void Run(Scope scope, Scenario scenario)
    {
        foreach (Formula formula in scope.Conditional)
        {
            IEnumerable<NameUse> compared = formula.Names.Where(use => use.IsCompared);
            if (scope.FirstReached(compared, name => scope.KindOf(name) is NameKind.Compartment or NameKind.Control) is var (use, name))
                RefuseCondition(formula.Node, use, name, scope.KindOf(name) == NameKind.Control);
            else
                WarnOfCalendarYears(formula, scenario);
        }
    }

    // Comparing t with a year is legal, and almost never meant where t stays far from it.
    private static void WarnOfCalendarYears(Formula formula, Scenario scenario)
    {
        foreach (Expr node in ExprGraph.InOrder([formula.Value]).Where(node => node.Op.IsComparison()))
        {
            Expr? other = node.Left!.Name == Expr.TimeName ? node.Right : node.Right!.Name == Expr.TimeName ? node.Left : null;
            double year = other is null ? 0 : scenario.Model.Parameters.FirstOrDefault(p => p.Name == other.Name)?.Value ?? other.Value;
            if (!Calendar.LooksLikeYear(year) || Calendar.LooksLikeYear(scenario.StartTime) || scenario.FinalTime >= year
                || scenario.Model.TimeUnit != TimeUnit.Year && scenario.StartYear is null)
                continue;
            formula.Node.Warn(
                $"This compares t with {ExpressionPrinter.Text(year)}, but t runs from {Numbers.Text(scenario.StartTime)} to "
                + $"{Numbers.Text(scenario.FinalTime)}, so the condition never changes. For a calendar year, use 'inputs'"
                + (scenario.StartYear is null ? " and 'start_year'." : $", or compare t with {Numbers.Text(Calendar.TimeOf(scenario, year))}."));
        }
    }

    private static void RefuseCondition(Node node, NameUse use, string name, bool isControl)
    {
        node.Fault(
            $"A condition may depend on time, inputs and parameters, but this one depends on '{name}'. "
            + (isControl
                ? "A formula that jumps with a control has no slope there, so an optimum could not be trusted."
                : "A rate that jumps with a compartment can switch back and forth without end, and has no slope for an optimum to follow."),
            isControl
                ? "For money that is due when a programme starts, use 'setup_cost'. To cap a value, use min(a, b) or max(a, b)."
                : $"To cap a value, use min(a, b) or max(a, b). For a threshold c, switch over a width w with (1 + tanh(({name} - c) / w)) / 2.",
            use.Offset);
    }
}
