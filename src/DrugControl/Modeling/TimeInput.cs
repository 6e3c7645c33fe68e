using DrugControl.Expressions;

namespace DrugControl.Modeling;

/// <summary>A named input that follows a list or a table over time, with its provenance. The series' times are values of <c>t</c>.</summary>
internal sealed record TimeInput(string Name, string Label, TimeSeries Series)
{
    /// <summary>The times as they were given, where they were calendar years.</summary>
    public IReadOnlyList<double>? Years { get; init; }

    public string? Source { get; init; }

    /// <summary>True when there is no source, or the source itself guessed the values.</summary>
    public bool IsAssumed { get; init; } = true;

    public IReadOnlyList<double> StatedTimes => Years ?? Series.Times;

    /// <summary>"3 values in steps, from 1 in 2027 to 0.4 in 2030".</summary>
    public string Describe()
    {
        IReadOnlyList<double> values = Series.Values;
        string between = Series.IsStepped ? "steps" : "straight lines";
        return values.Count == 1 ? $"{Numbers.Text(values[0])} throughout"
            : $"{Numbers.Text(values.Count)} values in {between}, from {At(0)} to {At(values.Count - 1)}";

        string At(int k) => $"{Numbers.Text(values[k])} {(Years is null ? "at t =" : "in")} {ExpressionPrinter.Text(StatedTimes[k])}";
    }
}
