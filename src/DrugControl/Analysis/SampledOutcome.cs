using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Analysis;

/// <summary>A number whose sensitivity is wanted, and the expanded formulas that it rests on. It is NaN where it does not exist.</summary>
internal sealed record SampledOutcome(string Name, string Label, IReadOnlyList<Expr> Formulas, Func<Conditions, double> ValueUnder)
{
    public const string ReproductionName = "r0";

    private static readonly OrderedDictionary<string, (string Label, string? Needs, Func<Run, double?> Read)> OfRun = new()
    {
        ["burden"] = ("discounted burden", null, run => run.Burden),
        ["cost"] = ("discounted cost", null, run => run.Cost),
        ["objective"] = ("the objective", null, run => run.Objective),
        ["peak_prevalence"] = ("peak prevalence", Indicator.Prevalence, run => run.PeakPrevalence),
        ["new_users"] = ("people who start using", Indicator.Incidence, run => run.NewUsers),
        ["total_deaths"] = ("total deaths", Indicator.Deaths, run => run.Deaths),
    };

    public static SampledOutcome Reproduction(ModelAnalysis analysis) => new(
        ReproductionName, analysis.R0Name, [.. analysis.Model.Model.Rates], conditions => analysis.R0Under(conditions) ?? double.NaN);

    /// <summary>The results of a whole run that this model has.</summary>
    public static IEnumerable<string> RunNames(Model model) =>
        OfRun.Keys.Where(name => OfRun[name].Needs is not { } needs || model.Find(needs) is not null);

    /// <summary>One of <see cref="RunNames"/>.</summary>
    public static SampledOutcome OfWholeRun(FrozenModel model, string name)
    {
        var system = ScenarioSystem.Of(model.Scenario);
        (string label, string? needs, Func<Run, double?> read) = OfRun[name];
        Expr[] burdens = [system.Integrands.Burden.Formula, system.FinalBurden];
        Expr[] costs = [system.Integrands.OtherCost.Formula, system.Integrands.Spend.Formula];
        Expr[] formulas = name switch
        {
            "burden" => burdens,
            "cost" => costs,
            "objective" => [.. burdens, .. costs],
            _ => [model.Model.Find(needs!)!],
        };
        return Simulated(model, name, label, formulas, (run, _) => read(run));
    }

    /// <summary>The value of a formula at the end of the horizon.</summary>
    public static SampledOutcome AtHorizon(FrozenModel model, string text, Expr formula)
    {
        Expr expanded = model.Model.Expand(formula);
        double end = model.Scenario.HorizonTime;
        return Simulated(model, text, $"{text} at the end of the horizon", [expanded], (run, conditions) =>
        {
            int at = Enumerable.Range(0, run.Time.Count).MinBy(i => Math.Abs(run.Time[i] - end));
            return model.Evaluate(
                expanded, [.. model.Model.StateNames.Select(name => run.States[name][at])], [.. conditions.Constants[..^1], end]);
        });
    }

    private static SampledOutcome Simulated(
        FrozenModel model, string name, string label, Expr[] formulas, Func<Run, Conditions, double?> read)
    {
        Scenario scenario = model.Scenario;
        var kernels = RunKernels.Of(ScenarioSystem.Of(scenario));
        var policy = Policy.OfSchedule(
            scenario, [.. scenario.ControlNames.Select(c => Setting.Constant(model.ValueOf(c), scenario.Periods).Levels)]);
        return new(name, label, [.. model.Model.Rates, .. formulas], conditions =>
        {
            Place place =
                model.Place with { Parameters = conditions.Constants[..model.Place.Parameters.Length], Initial = conditions.Initial };
            try
            {
                return read(new PlaceSimulation(kernels, place, policy, default).Run(), conditions) ?? double.NaN;
            }
            catch (NoAnswerException)
            {
                return double.NaN;
            }
        });
    }
}
