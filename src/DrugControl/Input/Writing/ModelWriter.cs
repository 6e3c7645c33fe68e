using DrugControl.Expressions;
using DrugControl.Input.Sections;
using DrugControl.Modeling;
using static DrugControl.Input.Writing.YamlText;

namespace DrugControl.Input.Writing;

internal static class ModelWriter
{
    public static void Write(YamlText yaml, Model model, IReadOnlyList<Programme> controls)
    {
        yaml.Add("name", Optional(model.Name));
        yaml.Add("title", Optional(model.Title, model.Name));
        yaml.Add("source", Optional(model.Source));
        yaml.Add("time_unit", model.TimeUnit.Name);
        yaml.Section("compartments", model.Compartments.Select(c =>
            (c.Name, c.Label == c.Name ? Formula(c.Initial) : Map(("initial", Formula(c.Initial)), ("label", Scalar(c.Label))))));
        yaml.Section("parameters", model.Parameters.Select(p => (p.Name, (string?)Describe(p))));
        if (model.Inputs.Count > 0)
            yaml.Indented("inputs:", () => model.Inputs.ToList().ForEach(input => Write(yaml, input)));
        yaml.Section("controls", controls.Select(c =>
            (c.Name, (string?)Map(("label", Optional(c.Label, c.Name)), ("min", Optional(c.Min, 0)), ("max", Optional(c.Max, 1))))));
        yaml.Section("define", model.Definitions.Select(d => (d.Name, Formula(d.Formula))));
        yaml.Section(
            "flows", model.Flows.Select(f => (f.Name, (string?)Scalar($"{f.From} -> {f.To}; {ExpressionPrinter.Text(f.Rate)}".Trim()))));
        yaml.Section("equations", model.Equations.Select(e => (e.Key, Formula(e.Value))));
        if (model.Reproduction is { } reproduction)
        {
            yaml.Section(
                "reproduction",
                ("compartments", List(reproduction.Compartments.Select(Scalar))),
                ("new", Map(reproduction.NewUse.Select(use => (use.Key, Formula(use.Value))))));
        }
    }

    private static void Write(YamlText yaml, TimeInput input) => yaml.Indented($"{Scalar(input.Name)}:", () =>
    {
        yaml.Add("label", Optional(input.Label, input.Name));
        yaml.Add("source", Optional(input.Source));
        yaml.Add("assumed", input.IsAssumed && input.Source is not null ? "true" : null);
        yaml.Add("clock", input.Years is null ? "t" : "year");
        yaml.Section(
            input.Series.IsStepped ? "steps" : "lines",
            input.StatedTimes.Zip(input.Series.Values, (time, value) => (Number(time), (string?)Number(value))));
    });

    private static string Describe(Parameter parameter)
    {
        if (parameter.Label == parameter.Name && parameter.Source is null && parameter.Distribution is null)
            return Number(parameter.Value);
        Distribution? spread = parameter.Distribution;
        return Map(
            ("value", Number(parameter.Value)),
            ("label", Optional(parameter.Label, parameter.Name)),
            ("source", Optional(parameter.Source)),
            ("assumed", parameter.IsAssumed && parameter.Source is not null ? "true" : null),
            ("distribution", spread?.Kind is null or DistributionKind.Uniform ? null : ParameterReader.DistributionNames[(int)spread.Kind]),
            ("sd", Optional(spread?.StandardDeviation, 0)),
            ("range", spread is null || (spread.Low, spread.High) == ParameterReader.UnstatedRange(spread.Kind, parameter.Value)
                ? null
                : List([spread.Low, spread.High])));
    }
}
