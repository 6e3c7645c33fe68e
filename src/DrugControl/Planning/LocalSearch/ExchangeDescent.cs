using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.LocalSearch;

/// <summary>
/// A best-improvement local search (Aarts and Lenstra, Local Search in Combinatorial Optimization, 1997). Descends by single changes,
/// exchanges of a level in one cell for a level in another, and many good changes at once.
/// </summary>
internal sealed class ExchangeDescent(ScheduleProblem problem, Shortlist shortlist)
{
    private const int PairsTried = 32;
    private const int MostStepsPaired = 400;
    private const double MostWork = 2e8;

    private readonly ScheduleSpace space = problem.Space;
    private readonly IScheduleEvaluator evaluator = problem.NewEvaluator();
    private readonly MarginalEffects effects = new(problem);
    private readonly double[] predicted = new double[problem.Width];

    /// <summary>The start must keep the rules. Unless the work runs out, no single change improves on the result.</summary>
    public Candidate Descend(Candidate current)
    {
        shortlist.Offer(current);
        double pairs = 2.0 * space.Free.Length * Math.Min(space.Free.Length, MostStepsPaired);
        double rounds = Math.Clamp(MostWork / ((effects.Count * problem.Work) + (pairs * (20 + problem.Width))), 2, 100);
        for (int round = 0; round < rounds && !problem.Stop.IsCancellationRequested; round++)
        {
            var neighbours = new Shortlist(shortlist.Capacity);
            neighbours.Offer(current);
            effects.Measure(evaluator, current.Choice, current.Outcome, neighbours);
            foreach (Candidate candidate in problem.Evaluate(evaluator, [.. Bundles(current), .. Pairs(current)]))
                neighbours.Offer(candidate);
            shortlist.Merge(neighbours);
            if (!neighbours.Best!.Beats(current))
                break;
            current = neighbours.Best;
        }

        return current;
    }

    /// <summary>Takes each step that is predicted to help, best first, and yields the schedule after 2, 4, 8... of them.</summary>
    private IEnumerable<int[]> Bundles(Candidate current)
    {
        int[] choice = [.. current.Choice];
        Candidate reached = current;
        int taken = 0;
        foreach ((int cell, int level) in Steps(current).OrderBy(step => Predict(current, [.. current.Choice], step).Score))
        {
            int before = choice[cell];
            Candidate next = Predict(current, choice, (cell, level));
            if (next.Beats(reached) && space.Keeps(choice))
            {
                reached = next;
                taken++;
                if (int.IsPow2(taken))
                    yield return [.. choice];
            }
            else
            {
                choice[cell] = before;
            }
        }

        yield return choice;
    }

    private IEnumerable<int[]> Pairs(Candidate current)
    {
        // With no limit in force there is nothing to trade.
        if (problem.UpperBounds.All(double.IsPositiveInfinity) && !space.HasRules)
            return [];
        List<(int Cell, int Level)> steps = Steps(current);
        var promising = new Shortlist(PairsTried);
        int[] choice = [.. current.Choice];
        for (int a = 0; a < steps.Count; a++)
        {
            for (int b = a + 1; b < Math.Min(steps.Count, a + MostStepsPaired); b++)
            {
                (int first, int second) = (steps[a].Cell, steps[b].Cell);
                (choice[first], choice[second]) = (steps[a].Level, steps[b].Level);
                effects.Predict(current.Choice, current.Outcome, choice, predicted);
                if (first != second && (current.Violation > 0 || problem.Score(predicted) < current.Score) && space.Keeps(choice))
                    promising.Offer(problem, choice, predicted);
                (choice[first], choice[second]) = (current.Choice[first], current.Choice[second]);
            }
        }

        return promising.Entries.Select(candidate => candidate.Choice);
    }

    private List<(int Cell, int Level)> Steps(Candidate current)
    {
        var steps = new List<(int, int)>();
        foreach (int cell in space.Free)
        {
            if (current.Choice[cell] > 0)
                steps.Add((cell, current.Choice[cell] - 1));
            if (current.Choice[cell] + 1 < space.Levels[cell].Length)
                steps.Add((cell, current.Choice[cell] + 1));
        }

        return steps;
    }

    /// <summary>Makes the step in <paramref name="choice"/>. Only the score and violation of the result are lasting.</summary>
    private Candidate Predict(Candidate current, int[] choice, (int Cell, int Level) step)
    {
        choice[step.Cell] = step.Level;
        effects.Predict(current.Choice, current.Outcome, choice, predicted);
        return problem.Rate(choice, predicted);
    }
}
