using DrugControl.Dynamics;
using DrugControl.Dynamics.Steps;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Planning.Evaluation;

/// <summary>
/// Chooses one place's grid, and vouches for it, by setting it against the adaptive simulator on trial schedules with the controls
/// off, on and mixed. An error in either direction counts. Not for sharing between threads.
/// </summary>
internal sealed class GridChooser
{
    // Relative to each row's size. Answers are simulated exactly, so the grid need only put the best near the top.
    private const double FirstTolerance = 3e-5;

    // The objective's size is at most this many times what the trials gain, but no less than the share that the simulator can resolve.
    private const double GainsInSize = 30, LeastSizeShare = 1e-3;

    // Kinks in the rates slow convergence. Past this many steps a period, a tolerance this many times looser will do.
    private const int ManySteps = 48, Leniency = 30;
    private const int MostSteps = 1 << 17, MostFollowUpSteps = 16 * MostSteps;

    // A finer grid has this fraction of the tolerance, and is not worth more than this many times the steps.
    private const int Tightening = 64, MostGrowth = 16;

    // Trials of random levels: to choose a grid, and more before it backs a proof. The latter also hold up to this many levels steady.
    private const int RandomTrials = 3, RandomProofTrials = 8, MostSteadyLevels = 16;

    private readonly ScenarioSystem system;
    private readonly ScheduleSpace space;
    private readonly ConstraintRows rows;
    private readonly int place;
    private readonly int[] span;
    private readonly List<Trial> trials = [];
    private readonly SplitMix64 random = new(1);
    private double tolerance = FirstTolerance;
    private NoAnswerException? firstFailure;

    /// <exception cref="NoAnswerException">Every trial schedule diverges, or the model is too stiff.</exception>
    public GridChooser(ScenarioSystem system, int place, ScheduleSpace space)
    {
        (this.system, this.place, this.space, rows) = (system, place, space, new ConstraintRows(system, place));
        span = space.Span(place);
        int[][] choices = [space.Idle(), Steady(1), Steady(0.5), Alternating(0), Alternating(1), .. Random(RandomTrials)];
        trials.AddRange(choices.Select(Simulate).OfType<Trial>());
        Accuracy = trials.Count == 0 ? throw firstFailure! : Coarsest(1, MostSteps) ?? throw new NoAnswerException(
            NoAnswerReason.NotConverged,
            "The model changes too fast within a period to try many schedules. Slow its fastest rates, or merge compartments.");
    }

    public GridAccuracy Accuracy { get; private set; }

    /// <summary>Whether the grid is right, to within half its margin, on these schedules. Those on which it is not become trials.</summary>
    public bool Confirms(IEnumerable<int[]> choices)
    {
        Trial[] checks = [.. choices.Select(Simulate).OfType<Trial>()];
        int before = trials.Count;
        foreach ((Trial check, double[] errors) in checks.Zip(ErrorsOn(Accuracy.Grid, checks)))
        {
            if (!errors.Index().All(error => error.Item <= Accuracy.Margin(error.Index) / 2))
                trials.Add(check);
        }

        return trials.Count == before;
    }

    /// <summary>The same for a proof, which rests on every schedule: each level held steady and random mixtures are tried too.</summary>
    public bool ConfirmsProof(IEnumerable<int[]> choices)
    {
        int levels = Math.Min(MostSteadyLevels, span.Append(1).Max());
        IEnumerable<int[]> steady = Enumerable.Range(0, levels).Select(level => Steady((level + 0.5) / levels));
        return Confirms([.. choices, .. steady, .. Random(RandomProofTrials)]);
    }

    /// <summary>Chooses again for the trials that failed and, if asked, a tighter tolerance. False if no grid within reach will do.</summary>
    public bool Refine(bool tightens)
    {
        tolerance /= tightens ? Tightening : 1;
        int steps = Accuracy.Grid.Steps;
        GridAccuracy? finer = Coarsest(steps, tightens ? Math.Min(MostSteps, MostGrowth * steps) : MostSteps);
        Accuracy = finer ?? Accuracy;
        return finer is not null;
    }

    /// <summary>Every control at this share of the way through its levels.</summary>
    private int[] Steady(double share) => Array.ConvertAll(span, count => Math.Min(count - 1, (int)(share * count)));

    /// <summary>Every other control at its most, and the rest at their least.</summary>
    private int[] Alternating(int phase) =>
        [.. span.Select((count, cell) => (phase + (cell / space.Periods)) % 2 * (count - 1))];

    private int[][] Random(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Array.ConvertAll(span, random.NextBelow))];

    /// <summary>Null for a schedule that truly diverges, which no grid need follow.</summary>
    private Trial? Simulate(int[] choice)
    {
        try
        {
            var simulation = new PlaceSimulation(RunKernels.Of(system), system.Places[place], space.PolicyOf(choice), CancellationToken.None);
            return new Trial(choice, rows.OutcomeOf(simulation.Run()));
        }
        catch (NoAnswerException failure)
        {
            firstFailure ??= failure;
            return null;
        }
    }

    private GridAccuracy? Coarsest(int least, int most)
    {
        Scenario scenario = system.Scenario;
        GridAccuracy? accuracy = null;
        int? found = StepChooser.Fewest(least, most, steps =>
        {
            double followUp = Math.Min(MostFollowUpSteps, Math.Ceiling(steps * scenario.Periods * scenario.FollowUp / scenario.Horizon));
            accuracy = Measure(steps, (int)followUp);
            return accuracy.WorstError / (steps < ManySteps ? tolerance : Leniency * tolerance);
        });
        if (found is not { } chosen)
            return null;

        // With the controls off, the follow-up is usually smoother than the periods.
        while (accuracy!.Grid.FollowUpSteps > 2 && Measure(chosen, accuracy.Grid.FollowUpSteps * 2 / 3) is var shorter
            && shorter.WorstError <= tolerance)
        {
            accuracy = shorter;
        }

        // A few trials may all be lucky, so a row that the grid affects at all is not trusted to be far inside the tolerance.
        return accuracy with
        {
            Errors = [.. accuracy.Errors.Zip(
                accuracy.Sizes, (error, size) => error > Rounding.Relative * size ? Math.Max(error, tolerance * size / 3) : 0)],
        };
    }

    private GridAccuracy Measure(int steps, int followUpSteps)
    {
        var grid = new Grid(system, place, rows, system.TimelineOf(system.Places[place]), steps, followUpSteps);
        double[][] byTrial = ErrorsOn(grid, trials);

        // The rows of one constraint share their figures: its worst moment may fall in any period, whatever the trials did.
        Dictionary<string, double> errors = [], sizes = [];
        foreach ((int r, ConstraintRow row) in rows.All.Index())
        {
            double bound = row.Constraint is { Right.IsConstant: true } constraint ? Math.Abs(constraint.Right.Value) : 0;
            errors[row.Name] = Math.Max(errors.GetValueOrDefault(row.Name), byTrial.Max(own => own[r]));
            sizes[row.Name] = Math.Max(sizes.GetValueOrDefault(row.Name, bound), trials.Max(trial => Math.Abs(trial.Outcome[r])));
        }

        // Plans differ only in their gains, so an objective that is mostly beyond their reach is judged by a smaller size.
        double gain = trials.Max(trial => Math.Abs(trial.Outcome[0] - trials[0].Outcome[0])), whole = sizes[rows.All[0].Name];
        sizes[rows.All[0].Name] = Math.Clamp(GainsInSize * gain, LeastSizeShare * whole, whole);
        double[] sized = Array.ConvertAll(rows.All, row => sizes[row.Name] > 0 ? sizes[row.Name] : 1);
        return new GridAccuracy(grid, Array.ConvertAll(rows.All, row => errors[row.Name]), sized, gain > 0 ? gain : sized[0]);
    }

    private double[][] ErrorsOn(Grid grid, IReadOnlyList<Trial> checks)
    {
        double[][] outcomes = [.. checks.Select(_ => new double[rows.Width])];
        new BatchEvaluator(space, grid).Evaluate([.. checks.Select(check => check.Choice)], outcomes);
        return [.. checks.Select((check, i) => rows.Differences(outcomes[i], check.Outcome))];
    }

    /// <summary>A schedule with its outcome by the adaptive simulator.</summary>
    private sealed record Trial(int[] Choice, double[] Outcome);
}
