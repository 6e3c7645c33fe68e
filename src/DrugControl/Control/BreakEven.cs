using DrugControl.Control.Solvers;
using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Control;

/// <summary>Finds the value of a unit of burden above which something is worth funding, for a scenario in which nothing is.</summary>
internal static class BreakEven
{
    private const int MostRounds = 8;

    // The share of a range that stands for the first unit of a control.
    private const double Marginal = 1e-5;

    // Each round tries this share of the value so far, which is also how closely the answer is found.
    private const double JustUnder = 0.999;

    private static readonly double[] Shares = [Marginal, 0.25, 0.5, 0.75, 1];

    /// <summary>Null if no control lessens the burden. <paramref name="solve"/> optimises a changed scenario, or gives null.</summary>
    public static double? Value(Solution idle, Func<Scenario, Run?> solve)
    {
        Transcription nlp = idle.Nlp.Split(new RunSamples(idle.Nlp, idle.Run).Parts);
        Scenario scenario = nlp.Problem.Scenario;
        double value = Math.Min(CheapestMoment(nlp), CheapestFullEffort(nlp));

        // Where returns grow with scale, a lasting programme can pay before a moment of it does (Dinkelbach's iteration).
        for (int round = 0; round < MostRounds && double.IsFinite(value); round++)
        {
            Run? run = solve(scenario with { Objective = scenario.Objective with { StatedValue = JustUnder * value } });
            double averted = idle.Run.Burden - (run?.Burden ?? double.NaN), ratio = (run?.Cost - idle.Run.Cost) / averted ?? 0;
            if (!(averted > LimitStatus.Tolerance * Math.Abs(idle.Run.Burden) && ratio < JustUnder * value))
                break;
            value = ratio;
        }

        return double.IsFinite(value) ? Math.Max(value, scenario.Objective.Value) : null;
    }

    /// <summary>The least cost for each unit of burden averted by any one control, at any level, for a moment.</summary>
    private static double CheapestMoment(Transcription nlp)
    {
        Array.Clear(nlp.Multipliers);
        nlp.Evaluate();
        return Rises(nlp, new ObjectiveWeights(1, 0))
            .Zip(Rises(nlp, new ObjectiveWeights(0, 1)), (burden, cost) => burden < 0 ? cost / -burden : double.PositiveInfinity)
            .Where(ratio => !double.IsNaN(ratio)).Min();
    }

    /// <summary>How the Hamiltonian of this aim changes when each variable in turn is raised by each of the shares.</summary>
    private static List<double> Rises(Transcription nlp, ObjectiveWeights aim)
    {
        nlp.SweepBack(aim);
        Hamiltonian[] places = [.. nlp.Sweeps.Select((_, place) => new Hamiltonian(nlp, place, aim))];
        var rises = new List<double>();
        for (int i = 0; i < nlp.Slots.Length; i++)
        {
            (int place, int point, int control) = nlp.Locate(i);
            Hamiltonian hamiltonian = places[place];
            hamiltonian.MoveTo(point, point - 1);
            double idle = hamiltonian.Value();
            foreach (double share in Shares)
            {
                hamiltonian.Controls[control] = nlp.Lows[i] + (share * nlp.Ranges[i]);
                rises.Add(hamiltonian.Value() - idle);
            }
        }

        return rises;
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
