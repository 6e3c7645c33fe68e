using DrugControl.Expressions;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

internal static class ConstraintReader
{
    /// <summary>In the order of <see cref="ConstraintKind"/>.</summary>
    public static readonly string[] Keys = ["always", "at_end", "total"];

    public const string HoldKey = "hold_for";

    private const string Form = "Write a <= b, a >= b or a == b.";
    private const string Signs = "<>=≤≥";

    public static List<Constraint> Read(Node? section, Scope scope)
    {
        var constraints = new List<Constraint>();
        if (section?.Kind == NodeKind.List)
        {
            section.Fault("A constraint must say when it holds.", "Put the list under always, at_end or total, as in always: [T <= 1700].");
            return constraints;
        }

        section.WithKeys([.. Keys, HoldKey]);
        for (int kind = 0; kind < Keys.Length; kind++)
        {
            foreach (Node item in (section?[Keys[kind]]).AsList(InputLimits.Constraints))
            {
                if (Read(item, (ConstraintKind)kind, scope) is { } constraint)
                    constraints.Add(constraint);
            }
        }

        return constraints;
    }

    /// <summary>Gives a holding time to each condition at the end that a control enters. The scenario must be sound.</summary>
    public static Scenario WithHoldingTimes(Scenario scenario, Node? section)
    {
        Node? stated = section?[HoldKey];
        double length = stated.AsNonNegative() ?? HoldingTime.Usual(scenario.Horizon, scenario.Model.TimeUnit);
        if (length > scenario.Horizon)
            stated!.Fault($"'{HoldKey}' is longer than the horizon.", $"Give at most {Numbers.Text(scenario.Horizon)}.");
        bool IsMovedDirectly(Constraint c) =>
            c.Kind == ConstraintKind.AtEnd && scenario.Model.Expand(c.Left - c.Right).Symbols().Intersect(scenario.ControlNames).Any();
        if (stated is not null && !scenario.Constraints.Any(IsMovedDirectly))
            stated.Warn($"'{HoldKey}' changes nothing, since no control enters a constraint under 'at_end'.");
        HoldingTime? holding = length > 0 ? new(length, scenario.Model.TimeUnit) : null;
        return scenario with
        {
            Constraints = [.. scenario.Constraints.Select(c => IsMovedDirectly(c) ? c with { Holding = holding } : c)],
            HoldFor = stated is null ? null : length,
        };
    }

    private static Constraint? Read(Node node, ConstraintKind kind, Scope scope)
    {
        if (FindRelation(node) is not (Relation relation, int from, int to))
        {
            node.IsSpoilt = true;
            scope.Read(node);
            return null;
        }

        (Formula left, Formula right) = (scope.Read(node, 0, from), scope.Read(node, to));
        if (kind == ConstraintKind.Total)
            scope.RequireConstant(right, "The right side of a total", "Put what is added up on the left, and its limit on the right.");
        if (kind != ConstraintKind.AtEnd)
            scope.Running.AddRange(left, right);
        return new Constraint(kind, left.Value, relation, right.Value, node.Text.Trim().ReplaceLineEndings(" "));
    }

    /// <summary>Passes over the comparisons within an <c>if</c>. Negative if there is no other.</summary>
    private static int NextSign(string text, int from)
    {
        for (int at = from, depth = 0; at < text.Length; at++)
        {
            if (depth == 0 && Signs.Contains(text[at]))
                return at;
            if (text[at] == '(' && (depth > 0 || text.AsSpan(0, at).TrimEnd().EndsWith("if")))
                depth++;
            else if (text[at] == ')' && depth > 0)
                depth--;
        }

        return -1;
    }

    private static (Relation Relation, int From, int To)? FindRelation(Node node)
    {
        if (NodeValues.Scalar(node, "a comparison", Form) is not { } text)
            return null;
        int from = NextSign(text, 0), to = from + 1;
        if (from < 0)
        {
            node.Fault("This constraint compares nothing.", Form);
            return null;
        }

        while (to < text.Length && Signs.Contains(text[to]))
            to++;
        Relation? relation =
            text[from..to] switch { "<=" or "≤" => Relation.AtMost, ">=" or "≥" => Relation.AtLeast, "==" => Relation.Exactly, _ => null };
        int second = NextSign(text, to);
        if (relation is null)
            node.Fault($"A constraint cannot use {Wording.Quote(text[from..to])}.", Form, from);
        else if (second >= 0)
            node.Fault(
                "A constraint makes one comparison, and this is a second.",
                "Write them as two constraints, with a comma between.",
                second);
        return relation is null || second >= 0 ? null : (relation.Value, from, to);
    }
}
