namespace DrugControl.Modeling;

/// <summary>
/// The deaths of <see cref="Years"/> from <see cref="Start"/>, a calendar year with its fraction, among so many residents. The least and
/// the most differ where the count is suppressed.
/// </summary>
internal sealed record DeathCount(double Start, double Years, double Least, double Most, double Population)
{
    public double End => Start + Years;

    public double Middle => Start + (Years / 2);

    public double PersonYears => Population * Years;

    public double Count => (Least + Most) / 2;
}

/// <summary>The place that a scenario was scaled to, or the sum of its places, and the deaths that it starts from.</summary>
internal sealed record Locality(double Population, string DeathsLabel, IReadOnlyList<DeathCount> Counts, double YearlyDeaths);

/// <summary>Values of parameters under which a brief tries its plan again.</summary>
internal sealed record Outlook(string Name, IReadOnlyDictionary<string, double> Values);
