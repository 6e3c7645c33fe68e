using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Reads one parameter of a model, or a scenario's override of it.</summary>
internal static class ParameterReader
{
    public static readonly string[] Keys = ["value", "label", "source", "assumed", "range", "distribution", "sd"];

    /// <summary>In the order of <see cref="DistributionKind"/>.</summary>
    public static readonly string[] DistributionNames = ["uniform", "triangular", "normal", "lognormal", "gamma", "beta"];

    public static Parameter Read(Entry entry, Parameter? overridden)
    {
        Node node = entry.Value;
        string label = overridden?.Label ?? entry.Name;
        if (node.Kind != NodeKind.Mapping)
            return new Parameter(entry.Name, label, node.AsNumber() ?? double.NaN);

        node.WithKeys(Keys);

        // What the model says of its value still holds for as long as the value stands.
        Parameter parameter = overridden is not null && node["value"] is null
            ? overridden
            : new Parameter(entry.Name, label, node.Required("value", "0.5").AsNumber() ?? double.NaN);
        (string? source, bool isAssumed) = ReadProvenance(node, parameter.Source, parameter.IsAssumed);
        return parameter with
        {
            Label = node["label"].AsText() ?? label,
            Source = source,
            IsAssumed = isAssumed,
            Distribution = (node["range"] ?? node["distribution"] ?? node["sd"]) is null
                ? parameter.Distribution
                : ReadDistribution(node, parameter.Value),
        };
    }

    /// <summary>Reads <c>source</c> and <c>assumed</c>, over what was known before. A value with no source is assumed.</summary>
    public static (string? Source, bool IsAssumed) ReadProvenance(Node node, string? source = null, bool isAssumed = true)
    {
        if (node["source"].AsText() is { Length: > 0 } stated)
        {
            isAssumed = stated.Equals("assumed", StringComparison.OrdinalIgnoreCase);
            source = isAssumed ? null : stated;
        }

        return (source, (node["assumed"].AsFlag() ?? isAssumed) || source is null);
    }

    /// <summary>A normal distribution with a positive mean stops at 0, unless its range says otherwise.</summary>
    public static (double Low, double High) UnstatedRange(DistributionKind kind, double value) =>
        (kind == DistributionKind.Normal && value > 0 ? 0 : double.NegativeInfinity, double.PositiveInfinity);

    private static Distribution ReadDistribution(Node node, double value)
    {
        int? choice = node["distribution"] is null ? 0 : node["distribution"].AsChoice(DistributionNames);
        var kind = (DistributionKind)(choice ?? 0);
        bool hasSpread = kind is not (DistributionKind.Uniform or DistributionKind.Triangular);
        (double low, double high) = node["range"].AsInterval(mayBeOpen: hasSpread) ?? UnstatedRange(kind, value);
        if (choice is null)
            return new Distribution(kind, low, high);

        if (!hasSpread && node["sd"] is { } stray)
            stray.Fault(
                $"A {DistributionNames[(int)kind]} distribution has no 'sd'.",
                "Add distribution: normal (or lognormal, gamma or beta), or give only a range.");
        else if (!hasSpread)
            node.Required("range", "[0.1, 0.9]");

        var distribution = new Distribution(kind, low, high, hasSpread ? node.Required("sd", "0.1").AsPositive() ?? double.NaN : 0);
        Check(node, value, distribution);
        return distribution;
    }

    private static void Check(Node node, double value, Distribution distribution)
    {
        (DistributionKind kind, double low, double high, double sd) = distribution;
        Node place = node["value"] ?? node;
        string name = DistributionNames[(int)kind];
        double top = kind == DistributionKind.Beta ? 1 : double.PositiveInfinity;
        bool isPositive = kind is DistributionKind.Lognormal or DistributionKind.Gamma or DistributionKind.Beta;
        if (isPositive && (value <= 0 || value >= top))
        {
            place.Fault(
                $"The mean of a {name} distribution must be above 0{(top == 1 ? " and below 1" : "")}.",
                "Correct the value, or choose another distribution.");
        }
        else if (kind == DistributionKind.Beta && sd * sd >= value * (1 - value))
        {
            node["sd"]!.Fault(
                $"No beta distribution with mean {Numbers.Text(value)} is this wide.",
                $"Give an 'sd' below {Numbers.Text(Math.Sqrt(value * (1 - value)))}.");
        }
        else if (value < low || value > high)
        {
            string message = $"The value of {node.Subject}, {Numbers.Text(value)}, is outside its range.";
            if (kind == DistributionKind.Triangular || (isPositive && (high <= 0 || low >= top)))
                node["range"]!.Fault(message, "Widen the range, or correct the value.");
            else
                node["range"]!.Warn(message);
        }
    }
}
