using DrugControl.Expressions;

namespace DrugControl.Modeling;

/// <summary>The numbers that one copy of the model runs on: a region's, or those of a scenario with none. In the model's order.</summary>
internal sealed record Place(string Name, double[] Parameters, double[] Initial)
{
    public static IReadOnlyList<Place> AllOf(Scenario scenario) => scenario.Regions.Count == 0
        ? [Of(scenario.Model, "", new Dictionary<string, double>())]
        : [.. scenario.Regions.Select(region => Of(scenario.Model, region.Name, region.Values))];

    /// <summary><paramref name="overrides"/> replaces parameters and starting sizes, by name.</summary>
    public static Place Of(Model model, string name, IReadOnlyDictionary<string, double> overrides)
    {
        var values = new Dictionary<string, double>();
        var parameters = new double[model.Parameters.Count];
        for (int i = 0; i < parameters.Length; i++)
        {
            Parameter parameter = model.Parameters[i];
            values[parameter.Name] = parameters[i] = overrides.TryGetValue(parameter.Name, out double given) ? given : parameter.Value;
        }

        var initial = new double[model.Compartments.Count];
        for (int i = 0; i < initial.Length; i++)
        {
            Compartment compartment = model.Compartments[i];
            if (!overrides.TryGetValue(compartment.Name, out initial[i]))
                initial[i] = model.Expand(compartment.Initial).Evaluate(symbol => values[symbol]);
        }

        return new Place(name, parameters, initial);
    }

    /// <summary>Each compartment, each parameter and <c>t</c> by name, as they are at the start.</summary>
    public Dictionary<string, double> ValuesAtStart(Scenario scenario)
    {
        var values = scenario.Model.StateNames.Zip(Initial).Concat(scenario.Model.ParameterNames.Zip(Parameters)).ToDictionary();
        values[Expr.TimeName] = scenario.StartTime;
        return values;
    }
}
