using System.Globalization;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>
/// Checks that a run can start in each region: no count of people is negative, and every formula that it needs is finite.
/// </summary>
internal sealed class StartCheck(Scenario scenario, Scope scope, Dictionary<string, Formula> initials)
{
    // As a share of a control's max.
    private const double SmallLevel = 0.01;

    private readonly Model model = scenario.Model;
    private readonly Dictionary<string, double> values = [];
    private string where = "";

    public void Run()
    {
        List<Formula> needed = [.. model.Flows.Select(flow => scope.Named[flow.Name]), .. scope.Running];
        Expr all = model.Expand(Expr.Sum(needed.Select(formula => formula.Value)));
        IReadOnlyList<Region> regions = scenario.Regions.Count > 0 ? scenario.Regions : [new Region("", new Dictionary<string, double>())];
        bool hasWarned = false;
        foreach (Region region in regions)
        {
            where = region.Name.Length == 0 ? "" : $" in {Wording.Quote(region.Name)}";
            bool areSizesSound = SetValues(region);
            if (double.IsFinite(all.Evaluate(ValueOf)) && areSizesSound)
                continue;

            // A problem such as log(u) with u kept above 0 can be optimised, though it has no run without intervention.
            foreach (Programme programme in scenario.Programmes)
                values[programme.Name] = Math.Clamp(0, programme.Min, programme.Max);
            bool onlyAtZero = double.IsFinite(all.Evaluate(ValueOf));
            foreach (Programme programme in scenario.Programmes)
                values[programme.Name] = 0;
            if (!onlyAtZero || !hasWarned)
                Explain(needed, onlyAtZero);
            if (!onlyAtZero || !areSizesSound)
                return;
            hasWarned = true;
        }
    }

    // A name or a value that is already at fault is NaN, and nothing more is said of what depends on it.
    private double ValueOf(string name) => values.TryGetValue(name, out double value) ? value : double.NaN;

    private bool SetValues(Region region)
    {
        values[Expr.TimeName] = scenario.StartTime;
        foreach (Programme programme in scenario.Programmes)
            values[programme.Name] = 0;
        foreach (Parameter parameter in model.Parameters)
            values[parameter.Name] = region.Values.TryGetValue(parameter.Name, out double own) ? own : parameter.Value;

        bool isSound = true;
        foreach (Compartment compartment in model.Compartments)
        {
            string name = compartment.Name;
            double size = values[name] = region.Values.TryGetValue(name, out double own)
                ? own
                : model.Expand(compartment.Initial).Evaluate(ValueOf);
            if (double.IsFinite(size) && (size >= 0 || model.Equations.ContainsKey(name)))
                continue;
            (values[name], isSound) = (double.NaN, false);
            if (!initials.TryGetValue(name, out Formula? initial))
                continue;
            if (double.IsFinite(size))
                initial.Node.Fault(NegativePeople(name, size, where), "Give 0 or more. Only a state under 'equations' may be negative.");
            else
                Explain([initial], onlyWarn: false);
        }

        return isSound;
    }

    public static string NegativePeople(string compartment, double size, string where) =>
        $"'{compartment}' starts at {Numbers.Text(size)}{where}, and a number of people cannot be negative.";

    // Follows each value that is not finite down to the formula, and the operation, in which it arises.
    private void Explain(List<Formula> formulas, bool onlyWarn)
    {
        Dictionary<Expr, double> results = Evaluate(
            [
                .. scope.Named.Keys.Concat(model.Inputs.Select(input => input.Name)).Select(name => model.Find(name)!),
                .. scope.Named.Values.Concat(formulas).Select(formula => formula.Value),
            ]);
        var seen = new HashSet<Formula>();
        var pending = new Stack<Formula>(formulas);
        while (pending.TryPop(out Formula? formula))
        {
            if (!seen.Add(formula))
                continue;
            Expr part = formula.Value;
            if (double.IsFinite(results[part]))
                continue;
            while (new[] { part.Left, part.Right }.FirstOrDefault(p => p is not null && !double.IsFinite(results[p])) is { } operand)
                part = operand;
            if (scope.Named.TryGetValue(part.Name, out Formula? inner))
                pending.Push(inner);
            else if (part.Left is not null)
                Report(formula, part, results, onlyWarn);
        }
    }

    /// <summary>The value of every node, given that each name's expansion comes before its uses.</summary>
    private Dictionary<Expr, double> Evaluate(IEnumerable<Expr> roots)
    {
        var results = new Dictionary<Expr, double>();
        foreach (Expr node in ExprGraph.InOrder(roots))
        {
            results[node] = node.Op switch
            {
                Op.Constant => node.Value,
                Op.Symbol => model.Find(node.Name) is { } expanded ? results[expanded] : ValueOf(node.Name),
                _ => node.Compute(results[node.Left!], node.Right is null ? 0 : results[node.Right]),
            };
        }

        return results;
    }

    private void Report(Formula formula, Expr part, Dictionary<Expr, double> results, bool onlyWarn)
    {
        Expr culprit = part.Op == Op.Divide ? part.Right! : part.Left!;
        string fault = part.Op switch
        {
            Op.Divide or Op.Power when results[culprit] == 0 => "divides by zero",
            Op.Log => $"takes the logarithm of {Numbers.Text(results[culprit])}",
            Op.Sqrt or Op.Power when results[culprit] < 0 => "takes a root of a negative number",
            _ => "is too large to compute",
        };
        IReadOnlyList<string> names = culprit.Symbols();
        IEnumerable<string> states = names.Select(
            name => $"{name} is {Numbers.Text(model.Find(name) is { } expanded ? results[expanded] : ValueOf(name))}");
        string since = names.Count == 0 ? "" : $", where {Wording.List(states)}";
        string message = $"{formula.Node.Subject} {fault} at the start{where}{since}.";
        if (onlyWarn)
        {
            formula.Node.Warn($"{message} There can be no run with every control at 0.");
            return;
        }

        int offset = formula.Names.LastOrDefault(use => names.Count > 0 && use.Name == names[0])?.Offset ?? 0;
        formula.Node.Fault(message, Mend(part, results[culprit], model.Expand(culprit).Symbols()), offset);
    }

    // A tiny guard on a control makes the formula leap as the control leaves 0, and no optimiser can follow that.
    private string Mend(Expr part, double culprit, IReadOnlyList<string> names)
    {
        bool isLog = part.Op == Op.Log;
        if (culprit != 0 || !(isLog || part.Op is Op.Divide or Op.Power))
            return "Change these values, or the formula.";
        if (scenario.Programmes.FirstOrDefault(programme => names.Contains(programme.Name)) is not { } control)
            return $"Change these values, or guard the formula, as in {(isLog ? "log(max(b, 1e-9))" : "a / max(b, 1e-9)")}.";
        string small = Numbers.Round(SmallLevel * control.Max, 1).ToString("G", CultureInfo.InvariantCulture);
        string example = isLog ? $"log(b + {small})" : $"a / (b + {small})";
        return $"Add a small but real level, as in {example}, or give '{control.Name}' a min above 0.";
    }
}
