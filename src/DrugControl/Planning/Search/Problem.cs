using DrugControl.Modeling;
using DrugControl.Planning.Judging;

namespace DrugControl.Planning.Search;

/// <summary>A schedule with its outcome. <see cref="Violation"/> is 0 when every limit is kept.</summary>
internal sealed record Candidate(int[] Choice, double[] Outcome, double Score, double Violation)
{
    public bool Beats(Candidate other) => Violation < other.Violation || (Violation == other.Violation && Score < other.Score);
}

/// <summary>
/// What a search is asked: the choice from the menu, within its rules, that has the least score and no row above its room.
/// <see cref="Work"/> is that of judging one schedule.
/// </summary>
internal sealed record Problem(Menu Menu, GridChoice Accuracy, Func<IJudge> NewJudge, double Work, double[] Room)
{
    public Ledger Ledger { get; } = Accuracy.Grid.Ledger;

    public int Width => Room.Length;

    /// <summary>What a unit of each of the first rows adds to the score.</summary>
    public double[] Prices { get; init; } = [1];

    /// <summary>Where set, the score is instead the highest of these rows.</summary>
    public int[]? Target { get; init; }

    /// <summary>Ends a search early, without an exception.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>Each room has a margin for the grid's error, so that no schedule that keeps the limits is turned away.</summary>
    public static Problem Of(Menu menu, GridChoice accuracy, CancellationToken stop) => new(
        menu,
        accuracy,
        () => new LaneJudge(menu, accuracy.Grid),
        accuracy.Grid.ScheduleWork,
        [.. accuracy.Grid.Ledger.Rows.Select((row, r) => row.Bound + Margin(accuracy, r))])
    {
        Stop = stop,
    };

    /// <summary>
    /// A peak's error depends on where it falls between steps, so the probes tell less about it than about an integral's.
    /// </summary>
    public static double Margin(GridChoice accuracy, int row) =>
        (accuracy.Errors[row] * (accuracy.Grid.Ledger.Rows[row].Constraint?.Kind == ConstraintKind.Always ? 10 : 3))
            + (1e-11 * accuracy.Sizes[row]);

    public Problem Without(Func<LedgerRow, bool> isDropped) =>
        this with { Room = [.. Room.Select((room, r) => isDropped(Ledger.Rows[r]) ? double.PositiveInfinity : room)] };

    public Problem Less(IReadOnlyDictionary<string, double> reserves) =>
        this with { Room = [.. Room.Select((room, r) => room - reserves.GetValueOrDefault(Ledger.Rows[r].Name))] };

    public double Score(double[] outcome)
    {
        double score = Target is null ? 0 : double.NegativeInfinity;
        for (int r = 0; Target is null && r < Prices.Length; r++)
            score += Prices[r] * outcome[r];
        for (int i = 0; i < Target?.Length; i++)
            score = Math.Max(score, outcome[Target[i]]);
        return double.IsNaN(score) ? double.PositiveInfinity : score;
    }

    /// <summary>The sum of the amounts by which rows pass their room, each relative to its size.</summary>
    public double Violation(double[] outcome)
    {
        double violation = double.IsFinite(outcome[0]) ? 0 : double.PositiveInfinity;
        for (int r = 1; r < Room.Length; r++)
        {
            if (outcome[r] > Room[r])
                violation += (outcome[r] - Room[r]) / Accuracy.Sizes[r];
        }

        return violation;
    }

    public Candidate Rate(int[] choice, double[] outcome) => new(choice, outcome, Score(outcome), Violation(outcome));

    public Candidate[] Judge(IJudge judge, params int[][] choices)
    {
        double[][] outcomes = Array.ConvertAll(choices, _ => new double[Width]);
        judge.Judge(choices, outcomes);
        var rated = new Candidate[choices.Length];
        for (int i = 0; i < rated.Length; i++)
            rated[i] = Rate(choices[i], outcomes[i]);
        return rated;
    }
}
