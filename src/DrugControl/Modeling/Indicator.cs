namespace DrugControl.Modeling;

/// <summary>The definitions that reports pick up.</summary>
internal static class Indicator
{
    public const string Population = "population";
    public const string Prevalence = "prevalence";
    public const string Incidence = "incidence";
    public const string Deaths = "deaths";

    public static readonly IReadOnlyList<string> All = [Population, Prevalence, Incidence, Deaths];
}
