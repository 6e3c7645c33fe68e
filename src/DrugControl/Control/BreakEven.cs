using DrugControl.Control.Solvers;
using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Control;

/// <summary>Finds the value of a unit of burden above which something is worth funding, for a scenario in which nothing is.</summary>
internal static class BreakEven
{
    private const int MostRounds = 8;

    /// <summary>Null if no control lessens the burden. <paramref name="solve"/> optimises a changed scenario, or gives null.</summary>
    public static double? Value(Solution idle, Func<Scenario, Run?> solve)
    {
        Transcription nlp = idle.Nlp.Split(new RunSamples(idle.Nlp, idle.Run).Parts);
        Scenario scenario = nlp.Problem.Scenario;
        double value = Math.Min(CheapestMargin(nlp), CheapestFullEffort(nlp));

        // Where returns grow with scale, a whole programme can pay before its first unit does (Dinkelbach's iteration).
        for (int round = 0; round < MostRounds && double.IsFinite(value); round++)
        {
            Run? run = solve(scenario with { Objective = scenario.Objective with { StatedValue = 0.999 * value } });
            double averted = idle.Run.Burden - (run?.Burden ?? double.NaN), ratio = (run?.Cost - idle.Run.Cost) / averted ?? 0;
            if (!(averted > 1e-6 * Math.Abs(idle.Run.Burden) && ratio < 0.999 * value))
                break;
            value = ratio;
        }

        return double.IsFinite(value) ? Math.Max(value, scenario.Objective.Value) : null;
    }

    /// <summary>The least cost for each unit of burden averted by the first bit of any control at any time.</summary>
    private static double CheapestMargin(Transcription nlp)
    {
        double[] burden = new double[nlp.Slots.Length], cost = new double[nlp.Slots.Length];
        Array.Clear(nlp.Multipliers);
        nlp.Evaluate();
        nlp.Differentiate(new Aim(1, 0), burden);
        nlp.Differentiate(new Aim(0, 1), cost);
        return burden.Zip(cost, (b, c) => b < 0 ? c / -b : double.PositiveInfinity).Min();
    }

    private static double CheapestFullEffort(Transcription nlp)
    {
        (double burden, double cost) = (nlp.Sweeps.Sum(sweep => sweep.Burden), nlp.Sweeps.Sum(sweep => sweep.Cost));
        double least = double.PositiveInfinity;
        for (int j = 0; j < nlp.Problem.Controls; j++)
        {
            nlp.SetVariables([.. nlp.Slots.Select(slot => slot % nlp.Problem.Controls == j ? 1.0 : 0)]);
            if (nlp.Evaluate() && burden - nlp.Sweeps.Sum(sweep => sweep.Burden) is > 0 and var averted)
                least = Math.Min(least, (nlp.Sweeps.Sum(sweep => sweep.Cost) - cost) / averted);
        }

        return least;
    }
}
