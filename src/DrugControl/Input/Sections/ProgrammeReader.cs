using DrugControl.Expressions;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Reads a model's controls, and the costs and rules that a scenario gives them.</summary>
internal static class ProgrammeReader
{
    public static readonly string[] ControlKeys = ["label", "min", "max"];

    public static readonly string[] Keys =
    [
        "cost", "label", "min", "max", "reach", "min_spend", "max_spend", "fixed", "levels", "setup_cost", "min_run", "max_change",
        "min_grant", "evidence", "finding", "effect",
    ];

    /// <summary>Under <c>fixed</c>, what leaves a period to the plan.</summary>
    public const string Planned = "planned";

    public static Programme ReadControl(Entry entry)
    {
        foreach (Entry key in entry.Value.AsEntries().FindAll(key => !ControlKeys.Contains(key.Name)))
        {
            key.ReportUnknown(
                ControlKeys, Keys.Contains(key.Name) ? "It belongs under the scenario's own 'controls', not the model's." : null);
        }

        return WithBounds(new Programme(entry.Name, entry.Name), entry.Value);
    }

    /// <summary><paramref name="periods"/> is null where it is itself at fault.</summary>
    public static List<Programme> Read(Node root, List<Programme> controls, int? periods, Scope scope, bool hasGrants)
    {
        List<Programme> programmes = [.. controls];
        foreach (Entry entry in root["controls"].AsEntries())
        {
            // An unknown control is read all the same, for the faults in its formulas.
            int index = scope.Expect(entry.Key, NameKind.Control) ? programmes.FindIndex(p => p.Name == entry.Name) : -1;
            Programme control = index >= 0 ? programmes[index] : new(entry.Name, "", double.NegativeInfinity, double.PositiveInfinity);
            Programme programme = WithRules(WithBounds(control, entry.Value.WithKeys(Keys)!), entry.Value, periods, scope, hasGrants);
            if (index >= 0)
                programmes[index] = programme;
        }

        return hasGrants ? programmes.ConvertAll(
            programme => ForGrants(programme, root["controls"]?[programme.Name], root["grants"]!)) : programmes;
    }

    /// <summary>A level within the control's bounds, or 0, which is always allowed.</summary>
    public static double ReadLevel(Node node, Programme programme)
    {
        double level = node.AsNumber() ?? 0;
        if (level != 0 && (level < programme.Min || level > programme.Max))
        {
            string percent = level / 100 >= programme.Min && level / 100 <= programme.Max && level > 2
                ? $" For a percentage, write {Numbers.Text(level)}%."
                : "";
            node.Fault(
                $"The level {Numbers.Text(level, 9)} is outside the bounds of '{programme.Name}', "
                    + $"{Numbers.Text(programme.Min, 9)} to {Numbers.Text(programme.Max, 9)}.",
                $"Give a level within them, or change its 'min' or 'max'.{percent}");
        }

        return level;
    }

    /// <summary>A grant buys whatever level it pays for, from 0 up.</summary>
    private static Programme ForGrants(Programme programme, Node? entry, Node grants)
    {
        if (programme.Min > 0)
            (entry?["min"] ?? grants).Warn($"With grants, '{programme.Name}' may run below its 'min'. Give it a 'min_grant' to rule that out.");
        entry?["levels"]?.Warn("With grants, 'levels' changes nothing: amounts are multiples of the 'step'.");
        return programme with { Min = 0, Max = Math.Max(0, programme.Max), StatedLevels = null };
    }

    private static Programme WithBounds(Programme control, Node node)
    {
        (double min, double max) = (node["min"].AsNumber() ?? control.Min, node["max"].AsNumber() ?? control.Max);
        if (min > max)
        {
            (node["min"] ?? node["max"])!.Fault(
                $"The 'min' of '{control.Name}', {Numbers.Text(min)}, is above its 'max', {Numbers.Text(max)}.",
                "Correct one of them; they default to 0 and 1.");
            (min, max) = (max, min);
        }

        return control with { Label = node["label"].AsText() ?? control.Label, Min = min, Max = max };
    }

    private static Programme WithRules(Programme control, Node node, int? periods, Scope scope, bool hasGrants)
    {
        List<double?> commitments = node["fixed"].AsList().ConvertAll(double? (item) =>
            item.Text == Planned ? null : hasGrants ? GrantReader.ReadAmount(item, control) : ReadLevel(item, control));
        Programme programme = control.Committed(commitments) with
        {
            Cost = scope.ReadRunning(node["cost"]) ?? Expr.Zero,
            Reach = scope.ReadRunning(node["reach"]),
            MinSpend = node["min_spend"].AsNonNegative(),
            MaxSpend = node["max_spend"].AsNonNegative(),
            StatedLevels = ReadLevels(node["levels"], control),
            SetupCost = node["setup_cost"].AsNonNegative() ?? 0,
            MinRun = node["min_run"].AsWhole(1, InputLimits.Periods) ?? 1,
            MaxChange = node["max_change"].AsNonNegative() ?? double.PositiveInfinity,
            MinGrant = node["min_grant"].AsNonNegative() ?? 0,
        };
        string noun = hasGrants ? "amount" : "level";
        if (!hasGrants)
            node["min_grant"]?.Fault(
                "'min_grant' applies to grants, and this scenario is planned in levels.", "Add 'grants: {}', or remove it.");
        if (programme.MinSpend > programme.MaxSpend)
            node["min_spend"]!.Fault($"The 'min_spend' of '{control.Name}' is above its 'max_spend'.", "Correct one of them.");
        if (commitments.Count > periods)
        {
            node["fixed"]!.Fault(
                $"'fixed' has {commitments.Count} {noun}s, but the scenario has {Wording.Count(periods.Value, "period")}.",
                $"Give at most one {noun} a period.");
        }
        else if (node["fixed"] is { Kind: NodeKind.Scalar, IsEmpty: false } lone && periods > 1)
        {
            lone.Fault(
                $"'fixed' needs a list, with one {noun} for each period that is committed.",
                $"To fix only the first period, write [{lone.Text}].");
        }

        return programme;
    }

    private static double[]? ReadLevels(Node? node, Programme control)
    {
        if (node is null)
            return null;
        if (node.Items.Count == 0)
            node.Fault("'levels' needs a list of the allowed values.", "Write, for example, [0, 0.5, 1].");
        return node.Items.Count == 0
            ? null
            : [.. node.AsList(InputLimits.Levels).Select(level => ReadLevel(level, control)).Distinct().Order()];
    }
}
