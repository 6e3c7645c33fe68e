using DrugControl.Expressions;

namespace DrugControl.Modeling;

/// <summary>Takes programmes out of a scenario, with all that is then always 0 or unused, so that no report lists what plays no part.</summary>
internal static class Pruning
{
    public static Scenario Without(Scenario scenario, IEnumerable<string> programmes)
    {
        Model model = scenario.Model;
        HashSet<string> zeros = [.. programmes];
        IEnumerable<Definition> named = model.Definitions.Concat(model.Flows.Select(flow => new Definition(flow.Name, flow.Rate)));
        for (int before = -1; before < zeros.Count;)
        {
            before = zeros.Count;
            zeros.UnionWith([.. named.Where(own => Cleared(own.Formula).IsZero && !Indicator.All.Contains(own.Name)).Select(own => own.Name)]);
            zeros.UnionWith([.. model.Compartments.Where(StaysEmpty).Select(compartment => compartment.Name)]);
        }

        // A fit's series and a model's R0 name parts in ways that are not followed here, so those keep all but the programmes.
        if (scenario.Calibration is not null || model.Reproduction is not null)
            zeros = [.. programmes];
        Objective objective = scenario.Objective;
        scenario = scenario with
        {
            Programmes = [.. scenario.Programmes.Where(p => !zeros.Contains(p.Name))
                .Select(p => p with { Cost = Cleared(p.Cost), Reach = p.Reach is null ? null : Cleared(p.Reach) })],
            Objective = objective with
            {
                Burden = Cleared(objective.Burden),
                FinalBurden = Cleared(objective.FinalBurden),
                OtherCost = Cleared(objective.OtherCost),
            },
            Constraints = [.. scenario.Constraints.Select(c => c with { Left = Cleared(c.Left), Right = Cleared(c.Right) })],
        };
        return WithUsed(
            scenario,
            [.. model.Compartments.Where(compartment => !zeros.Contains(compartment.Name))],
            [.. model.Definitions.Where(own => !zeros.Contains(own.Name)).Select(own => own with { Formula = Cleared(own.Formula) })],
            [.. model.Flows.Where(flow => !zeros.Contains(flow.Name)).Select(flow => flow with { Rate = Cleared(flow.Rate) })],
            model.Equations.ToDictionary(equation => equation.Key, equation => Cleared(equation.Value)));

        Expr Cleared(Expr formula) => formula.Substitute(name => zeros.Contains(name) ? Expr.Zero : null);

        bool StaysEmpty(Compartment compartment) => compartment.Initial.IsZero && !model.Equations.ContainsKey(compartment.Name)
            && !scenario.Regions.Any(region => region.Values.ContainsKey(compartment.Name))
            && model.Flows.All(flow => (flow.To != compartment.Name && flow.From != compartment.Name) || zeros.Contains(flow.Name)
                || (flow.From == compartment.Name && Cleared(flow.Rate).Substitute(name => name == flow.From ? Expr.Zero : null).IsZero));
    }

    private static Scenario WithUsed(
        Scenario scenario, Compartment[] compartments, Definition[] definitions, Flow[] flows, Dictionary<string, Expr> equations)
    {
        (Model model, Objective objective) = (scenario.Model, scenario.Objective);
        bool keepsAll = scenario.Calibration is not null || model.Reproduction is not null;
        var pending = new Stack<Expr>(
        [
            .. compartments.Select(compartment => compartment.Initial), .. flows.Select(flow => flow.Rate), .. equations.Values,
            .. Indicator.All.Select(Expr.Symbol), objective.Burden, objective.FinalBurden, objective.OtherCost,
            .. scenario.Programmes.SelectMany(p => new[] { p.Cost, p.Reach ?? Expr.Zero }),
            .. scenario.Constraints.SelectMany(c => new[] { c.Left, c.Right }),
        ]);
        HashSet<string> used = [];
        while (pending.TryPop(out Expr? formula))
        {
            foreach (string name in formula.Symbols().Where(used.Add))
                pending.Push(Array.Find(definitions, own => own.Name == name)?.Formula ?? Expr.Zero);
        }

        return scenario with
        {
            Model = new Model(compartments, Array.FindAll(definitions, own => IsKept(own.Name)), flows, equations, model.Inputs)
            {
                Name = model.Name,
                Title = model.Title,
                Source = model.Source,
                TimeUnit = model.TimeUnit,
                Parameters = [.. model.Parameters.Where(parameter => IsKept(parameter.Name))],
                Reproduction = model.Reproduction,
            },
            Correlations = [.. scenario.Correlations.Where(pair => IsKept(pair.First) && IsKept(pair.Second))],
            Outlooks = [.. scenario.Outlooks.Select(outlook => outlook with { Values = Kept(outlook.Values) })],
            Regions = [.. scenario.Regions.Select(region => region with { Values = Kept(region.Values) })],
        };

        bool IsKept(string name) =>
            keepsAll || used.Contains(name) || !model.ParameterNames.Concat(model.Definitions.Select(own => own.Name)).Contains(name);

        Dictionary<string, double> Kept(IReadOnlyDictionary<string, double> values) => values.Where(value => IsKept(value.Key)).ToDictionary();
    }
}
