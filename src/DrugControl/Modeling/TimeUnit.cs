namespace DrugControl.Modeling;

/// <summary>The unit of a model's time and rates.</summary>
internal sealed record TimeUnit(string Name, double Years)
{
    public static readonly TimeUnit Year = new("year", 1);

    public static readonly IReadOnlyList<TimeUnit> All = [Year, new("month", 1.0 / 12), new("week", 7 / 365.25), new("day", 1 / 365.25)];

    /// <summary>"1 year" or "2.5 years".</summary>
    public string Text(double length, int digits = 4) => $"{Numbers.Text(length, digits)} {Name}{(length == 1 ? "" : "s")}";
}
