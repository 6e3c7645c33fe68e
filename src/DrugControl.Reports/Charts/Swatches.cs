using DrugControl.Economics;
using DrugControl.Modeling;

namespace DrugControl.Reports.Charts;

/// <summary>Gives each of a scenario's programmes and strategies one look for all its charts.</summary>
internal static class Swatches
{
    public static Swatch OfProgramme(int index) => Palette.At(index);

    /// <summary>
    /// <paramref name="names"/> is every strategy compared, in the comparison's order. No intervention is grey, and all together is navy.
    /// A strategy named after one programme alone takes its colour; the others take colours that no programme has.
    /// </summary>
    public static IReadOnlyDictionary<string, Swatch> OfStrategies(IEnumerable<string> names, Scenario? scenario = null)
    {
        List<Programme> programmes = [.. scenario?.Programmes ?? []];
        var swatches = new Dictionary<string, Swatch>();
        int next = programmes.Count;
        foreach (string name in names.Distinct())
        {
            int alone = programmes.FindIndex(p => name == p.Label || name == p.Label + " alone" || name == p.Label + " only");
            swatches[name] = name == Strategy.NoIntervention.Name ? Palette.Baseline
                : name == Strategy.CommitmentsName ? new Swatch(Palette.Muted)
                : name == StrategyList.AllTogether ? new Swatch(Palette.Navy)
                : alone >= 0 && !swatches.ContainsValue(OfProgramme(alone)) ? OfProgramme(alone)
                : Palette.At(next++);
        }

        return swatches;
    }
}
