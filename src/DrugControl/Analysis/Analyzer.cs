using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>Finds a model's reproduction number and equilibria.</summary>
public static class Analyzer
{
    private const int SolverStarts = 100, RunStarts = 40;

    /// <summary>Analyses the model with <c>t</c> at the scenario's start, except that periodic rates get the R0 of a whole cycle.</summary>
    /// <param name="scenario">The scenario whose model is analysed.</param>
    /// <param name="controls">Constant levels by name. Other controls are at 0.</param>
    /// <param name="region">For a scenario with regions; by default the first.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="InputException">A control or the region is unknown, or a level is out of bounds.</exception>
    public static ModelAnalysis Analyze(
        Scenario scenario, IReadOnlyDictionary<string, double>? controls = null, string? region = null,
        CancellationToken cancellation = default) =>
        Analyze(Freeze(scenario, controls, region, null), cancellation);

    internal static FrozenModel Freeze(Scenario scenario, IReadOnlyDictionary<string, double>? controls, string? region, double? time)
    {
        foreach ((string name, double level) in controls ?? new Dictionary<string, double>())
        {
            Programme control = scenario.Programmes.FirstOrDefault(p => p.Name == name)
                ?? throw Unknown("control", name, scenario.ControlNames);
            if (level != 0 && !(level >= control.Min && level <= control.Max))
            {
                throw new InputException(
                    $"'{name}' cannot be {Numbers.Text(level)}.",
                    $"Give a level from {Numbers.Text(control.Min)} to {Numbers.Text(control.Max)}.");
            }
        }

        var model = new FrozenModel(scenario.InLevels(), controls, time, PlaceOf(scenario, region));
        var rates = new double[2 * model.Size];
        model.Rates(model.Given.Initial, model.Given.Constants, rates);
        int undefined = Array.FindIndex(rates, 0, model.Size, rate => !double.IsFinite(rate));
        return undefined < 0 ? model : throw new NoAnswerException(
            NoAnswerReason.Diverged,
            $"The rate of change of {scenario.Model.StateNames[undefined]} is not a number in the starting state.");
    }

    internal static int PlaceOf(Scenario scenario, string? region)
    {
        List<string> names = [.. scenario.Regions.Select(r => r.Name)];
        return region is null ? 0 : names.Contains(region) ? names.IndexOf(region) : throw Unknown("region", region, names);
    }

    internal static InputException Unknown(string what, string name, IEnumerable<string> known) =>
        new($"There is no {what} '{name}'.", known.Any() ? Wording.Suggest(name, known, "choices") : "The scenario has none.");

    internal static ModelAnalysis Analyze(FrozenModel model, CancellationToken cancellation)
    {
        var generation = new NextGeneration(model);
        ReproductionNumber number = generation.At(model.Given);
        var positivity = Positivity.Of(model);

        // Negative states mean something only in equations that are not about people.
        bool isSigned = model.Model.Equations.Count > 0 && model.Use.Length == 0 && (!positivity.IsProven || model.Given.Initial.Min() < 0);
        var system = new SteadySystem(model, model.Given, model.Active, model.Given.Initial) { AllowsNegative = isSigned };
        var search = new EquilibriumSearch(system, number.DrugFree);

        var runs = new LongRun[search.Affordable(RunStarts)];
        Cores.For(runs.Length, k => runs[k] = LongRun.From(system, k == 0 ? system.Origin : search.Start(k)), cancellation);
        double[]?[] ends = [.. runs.Select(run => run.Fate == Fate.Settles ? search.Add(run.State) : null)];
        search.TryScattered(search.Affordable(SolverStarts), cancellation);
        search.TryEmpty();
        search.TryBetween();

        List<Equilibrium> found = [.. search.Found];
        return new(model, generation, number, system)
        {
            Equilibria = found,
            Positivity = positivity,
            Attraction = new([.. runs.Select(run => run.Fate)], [.. ends.Select(end => found.FindIndex(e => e.Point == end))]),
        };
    }
}
