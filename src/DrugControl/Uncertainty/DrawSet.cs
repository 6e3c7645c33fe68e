using DrugControl.Analysis;
using DrugControl.Modeling;

namespace DrugControl.Uncertainty;

/// <summary>Sets of values for all of a scenario's parameters. A region's own values replace them there.</summary>
internal sealed class DrawSet
{
    private readonly double[] values;
    private readonly int width;

    /// <summary><paramref name="vary"/> is given each draw's number and the stated values, to overwrite.</summary>
    public DrawSet(Scenario scenario, int count, System.Buffers.SpanAction<double, int> vary)
    {
        double[] stated = [.. scenario.Model.Parameters.Select(p => p.Value)];
        (Scenario, Count, width) = (scenario, count, stated.Length);
        values = new double[count * width];
        for (int draw = 0; draw < count; draw++)
        {
            stated.CopyTo(values, draw * width);
            vary(values.AsSpan(draw * width, width), draw);
        }
    }

    public Scenario Scenario { get; }

    public int Count { get; }

    public ReadOnlySpan<double> this[int draw] => values.AsSpan(draw * width, width);

    /// <summary>One place under one draw. What a region states for itself, no draw changes.</summary>
    public Place PlaceOf(int draw, int place)
    {
        Dictionary<string, double> drawn = Scenario.Model.ParameterNames.Zip(this[draw].ToArray()).ToDictionary();
        foreach ((string name, double own) in Scenario.Regions.Skip(place).Take(1).SelectMany(region => region.Values))
            drawn[name] = own;
        return Place.Of(Scenario.Model, "", drawn);
    }

    /// <summary>The draws of a seed that are numbered from <paramref name="first"/>. Other numbers give fresh draws.</summary>
    public static DrawSet Sample(Scenario scenario, int count, long seed, long first = 0, ParameterSampler? sampler = null)
    {
        sampler ??= ParameterSampler.Of(scenario);
        return new DrawSet(scenario, count, (parameters, draw) => sampler.Draw(seed, first + draw, parameters));
    }
}
