using DrugControl.Expressions;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Checks that a run can start in each region: no count of people is negative, and every formula that it needs is finite.</summary>
internal sealed class StartCheck(Scenario scenario, Scope scope, Dictionary<string, Formula> initials)
{
    private readonly Model model = scenario.Model;
    private readonly Dictionary<string, double> values = [];
    private string where = "";

    public void Run()
    {
        List<Formula> needed = [.. model.Flows.Select(flow => scope.Named[flow.Name]), .. scope.Running];
        needed.RemoveAll(formula => formula.Names.Any(use => use.Name != Expr.TimeName && scope.KindOf(use.Name) is null));
        Expr all = model.Expand(Expr.Sum(needed.Select(formula => formula.Value)));
        IReadOnlyList<Region> regions = scenario.Regions.Count > 0 ? scenario.Regions : [new Region("", new Dictionary<string, double>())];
        foreach (Region region in regions)
        {
            where = region.Name.Length == 0 ? "" : $" in {Wording.Quote(region.Name)}";
            if (!SetValues(region))
                return;
            if (double.IsFinite(all.Evaluate(ValueOf)))
                continue;

            // A problem such as log(u) with u kept above 0 can be optimised, though it has no run without intervention.
            foreach (Programme programme in scenario.Programmes)
                values[programme.Name] = Math.Clamp(0, programme.Min, programme.Max);
            bool onlyAtZero = double.IsFinite(all.Evaluate(ValueOf));
            SetValues(region);
            Explain(needed, onlyAtZero);
            return;
        }
    }

    private double ValueOf(string name) => values[name];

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
            double size = values[name] = region.Values.TryGetValue(name, out double own) ? own : model.Expand(compartment.Initial).Evaluate(ValueOf);
            if (!double.IsFinite(size))
                Explain([initials[name]], onlyWarn: false);
            else if (size < 0 && !model.Equations.ContainsKey(name))
                initials[name].Node.Fault(NegativePeople(name, size, where), "Give 0 or more. Only a state under 'equations' may be negative.");
            else
                continue;
            isSound = false;
        }

        return isSound;
    }

    public static string NegativePeople(string compartment, double size, string where) =>
        $"'{compartment}' starts at {Numbers.Text(size)}{where}, and a number of people cannot be negative.";

    // Follows each value that is not finite down to the formula, and the operation, in which it arises.
    private void Explain(List<Formula> formulas, bool onlyWarn)
    {
        var results = new Dictionary<Expr, double>();
        var seen = new HashSet<Formula>();
        var pending = new Stack<Formula>(formulas);
        while (pending.TryPop(out Formula? formula))
        {
            if (!seen.Add(formula))
                continue;
            Expr part = formula.Value;
            if (double.IsFinite(Evaluate(part, results)))
                continue;
            while (new[] { part.Left, part.Right }.FirstOrDefault(p => p is not null && !double.IsFinite(results[p])) is { } operand)
                part = operand;
            if (part.Op == Op.Symbol)
                pending.Push(scope.Named[part.Name]);
            else
                Report(formula, part, results, onlyWarn);
        }
    }

    private double Evaluate(Expr root, Dictionary<Expr, double> results)
    {
        if (results.TryGetValue(root, out double known))
            return known;
        foreach (Expr node in ExprGraph.InOrder([root]))
        {
            results[node] = node.Op switch
            {
                Op.Constant => node.Value,
                Op.Symbol => model.Find(node.Name) is { } expanded ? Evaluate(expanded, results) : values[node.Name],
                _ => Arithmetic.Apply(node.Op, results[node.Left!], node.Right is null ? 0 : results[node.Right]),
            };
        }

        return results[root];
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
        string since = names.Count == 0 ? "" : ", where " + Wording.List(names.Select(n => $"{n} is {Numbers.Text(Evaluate(Expr.Symbol(n), results))}"));
        string message = $"{formula.Node.Subject} {fault} at the start{where}{since}.";
        if (onlyWarn)
        {
            formula.Node.Warn($"{message} There can be no run with every control at 0.");
            return;
        }

        int offset = formula.Names.LastOrDefault(use => names.Count > 0 && use.Name == names[0])?.Offset ?? 0;
        formula.Node.Fault(message, "Change these values, or guard the formula, as in a / max(b, 1e-9).", offset);
    }
}
