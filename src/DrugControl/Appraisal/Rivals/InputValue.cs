using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Uncertainty;

namespace DrugControl.Appraisal.Rivals;

internal enum InputGroup
{
    /// <summary>The inputs that act on people only while a programme runs.</summary>
    Effects,

    /// <summary>Those that set what programmes cost, and nothing else.</summary>
    Costs,

    /// <summary>Inputs that are joined by correlations, as those of one fit are.</summary>
    Correlated,
}

/// <summary>What learning one input, or a group, before choosing a plan would be worth, in the objective's unit.</summary>
internal sealed record InputValue(IReadOnlyList<Parameter> Parameters, InputGroup? Group, double Value)
{
    /// <summary>Every input that varies, and each group of several, the most valuable first.</summary>
    /// <param name="draws">The draws of the scenario's parameters.</param>
    /// <param name="used">The numbers of the draws that the scores are of.</param>
    /// <param name="scores">Each plan's score in each of those. More is better.</param>
    public static IReadOnlyList<InputValue> Among(DrawSet draws, int[] used, IReadOnlyList<double[]> scores)
    {
        if (used.Length < PartialInformation.LeastDraws)
            return [];
        Scenario scenario = draws.Scenario;
        Dictionary<string, double[]> drawn = scenario.Model.Parameters.Index().Where(p => Variation.Varies(scenario, p.Item))
            .ToDictionary(p => p.Item.Name, p => Array.ConvertAll(used, d => draws[d][p.Index]));
        Parameter[] varied = [.. scenario.Model.Parameters.Where(p => drawn.TryGetValue(p.Name, out double[]? own) && own.Max() > own.Min())];
        var information = new PartialInformation(scores);
        InputValue[] single = [.. varied.Select(p => new InputValue([p], null, ValueOf([p])))];

        // A group is fitted with fewer terms for each input, but is never worth less than one of its members.
        IEnumerable<InputValue> groups =
            from set in Groups(scenario, varied)
            let members = Array.FindAll(single, input => set.Names.Contains(input.Parameters[0].Name))
            where members.Length > 1
            let parameters = members.Select(input => input.Parameters[0]).ToArray()
            select new InputValue(parameters, set.Kind, Math.Max(ValueOf(parameters), members.Max(input => input.Value)));
        return [.. single.Concat(groups).OrderByDescending(input => input.Value)];

        double ValueOf(Parameter[] members) => information.ValueOf([.. members.Select(p => drawn[p.Name])]);
    }

    private static IEnumerable<(InputGroup Kind, HashSet<string> Names)> Groups(Scenario scenario, Parameter[] varied)
    {
        (Model model, Objective objective) = (scenario.Model, scenario.Objective);
        Expr[] outcomes =
            [.. model.Rates, .. model.Compartments.Select(c => c.Initial), objective.Burden, objective.FinalBurden, objective.OtherCost];
        IReadOnlyList<string> controls = scenario.ControlNames;
        HashSet<string> acting = NamesIn(outcomes);
        HashSet<string> whenIdle = NamesIn(outcomes.Select(f => model.Expand(f).Substitute(name => controls.Contains(name) ? Expr.Zero : null)));
        yield return (InputGroup.Effects, [.. acting.Except(whenIdle)]);
        yield return (InputGroup.Costs, [.. NamesIn(scenario.Programmes.Select(p => p.Cost)).Except(acting)]);

        List<HashSet<string>> linked = [.. varied.Select(p => new HashSet<string> { p.Name })];
        foreach (Correlation pair in scenario.Correlations.Where(pair => pair.Coefficient != 0))
        {
            if (linked.FindAll(set => set.Contains(pair.First) || set.Contains(pair.Second)) is not [var one, var other])
                continue;
            one.UnionWith(other);
            linked.Remove(other);
        }

        foreach (HashSet<string> set in linked)
            yield return (InputGroup.Correlated, set);

        HashSet<string> NamesIn(IEnumerable<Expr> formulas) => [.. formulas.SelectMany(formula => model.Expand(formula).Symbols())];
    }
}
