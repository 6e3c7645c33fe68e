using DrugControl.Modeling;
using DrugControl.Planning.Grants;

namespace DrugControl.Planning.Evaluation;

/// <summary>A schedule with its outcome. <see cref="Violation"/> is 0 when every limit is kept.</summary>
internal sealed record Candidate(int[] Choice, double[] Outcome, double Score, double Violation)
{
    public bool Beats(Candidate other) => Violation < other.Violation || (Violation == other.Violation && Score < other.Score);
}

/// <summary>
/// What a search is asked: the choice from the space of schedules, within its rules, that has the least score and no row above its upper bound.
/// <see cref="Work"/> is that of judging one schedule.
/// </summary>
internal sealed record ScheduleProblem(
    ScheduleSpace Space, GridAccuracy Accuracy, Func<IScheduleEvaluator> NewEvaluator, double Work, double[] UpperBounds)
{
    public ConstraintRows Rows { get; } = Accuracy.Grid.Rows;

    public int Width => UpperBounds.Length;

    /// <summary>What a unit of each of the first rows adds to the score.</summary>
    public double[] Prices { get; init; } = [1];

    /// <summary>Where set, the score is instead the highest of these rows.</summary>
    public int[]? Target { get; init; }

    /// <summary>With grants: where there are any, the objective is its mean over these draws. Limits keep to the stated values.</summary>
    public IReadOnlyList<Place> Draws { get; init; } = [];

    /// <inheritdoc cref="PlanOptions.Skipped"/>
    public PlanStages Skipped { get; init; }

    /// <summary>Ends a search early, without an exception.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>Each upper bound has a margin for the grid's error, so that no schedule that keeps the limits is turned away.</summary>
    public static ScheduleProblem Of(ScheduleSpace space, GridAccuracy accuracy, CancellationToken stop) => new(
        space,
        accuracy,
        () => new BatchEvaluator(space, accuracy.Grid),
        accuracy.Grid.ScheduleWork,
        [.. accuracy.Grid.Rows.All.Select((row, r) => row.Bound + accuracy.Margin(r))])
    {
        Stop = stop,
    };

    /// <summary>The same with the options' reserves, draws and skipped stages.</summary>
    public static ScheduleProblem Of(ScheduleSpace space, GridAccuracy accuracy, PlanOptions options, CancellationToken stop)
    {
        ScheduleProblem problem = Of(space, accuracy, stop).Less(options.Reserves) with
        {
            Draws = options.Draws?.Invoke(accuracy.Grid.PlaceIndex) ?? [],
            Skipped = options.Skipped,
        };
        return problem.Draws.Count == 0 ? problem : problem with { NewEvaluator = () => new CostateSweep(problem) };
    }

    /// <summary>For a search with so many choices that it would always use up a margin for the grid's error.</summary>
    public ScheduleProblem WithoutMargins() => this with
    {
        UpperBounds = [.. UpperBounds.Select((upper, r) => upper - Accuracy.Margin(r) + (GridAccuracy.RoundingShare * Accuracy.Sizes[r]))],
    };

    public ScheduleProblem Without(Func<ConstraintRow, bool> isDropped) =>
        this with { UpperBounds = [.. UpperBounds.Select((upper, r) => isDropped(Rows.All[r]) ? double.PositiveInfinity : upper)] };

    public ScheduleProblem Less(IReadOnlyDictionary<string, double> reserves) =>
        this with { UpperBounds = [.. UpperBounds.Select((upper, r) => upper - reserves.GetValueOrDefault(Rows.All[r].Name))] };

    public double Score(double[] outcome)
    {
        double score = Target is null ? 0 : double.NegativeInfinity;
        for (int r = 0; Target is null && r < Prices.Length; r++)
            score += Prices[r] * outcome[r];
        for (int i = 0; i < Target?.Length; i++)
            score = Math.Max(score, outcome[Target[i]]);
        return double.IsNaN(score) ? double.PositiveInfinity : score;
    }

    /// <summary>The sum of the amounts by which rows pass their upper bounds, each relative to its size.</summary>
    public double Violation(double[] outcome)
    {
        double violation = double.IsFinite(outcome[0]) ? 0 : double.PositiveInfinity;
        for (int r = 1; r < UpperBounds.Length; r++)
        {
            if (outcome[r] > UpperBounds[r])
                violation += (outcome[r] - UpperBounds[r]) / Accuracy.Sizes[r];
        }

        return violation;
    }

    public Candidate Rate(int[] choice, double[] outcome) => new(choice, outcome, Score(outcome), Violation(outcome));

    public Candidate[] Evaluate(IScheduleEvaluator evaluator, params int[][] choices)
    {
        double[][] outcomes = Array.ConvertAll(choices, _ => new double[Width]);
        evaluator.Evaluate(choices, outcomes);
        var rated = new Candidate[choices.Length];
        for (int i = 0; i < rated.Length; i++)
            rated[i] = Rate(choices[i], outcomes[i]);
        return rated;
    }
}
