using DrugControl.Modeling;
using DrugControl.Planning.Evaluation;
using DrugControl.Planning.Grants;
using Terms = System.Collections.Generic.List<(int Variable, double Weight)>;

namespace DrugControl.Planning.CpSat;

/// <summary>A space of schedules and its rules as a CP-SAT model: a variable for each level of each cell.</summary>
internal sealed class ScheduleModel
{
    /// <summary>In CP-SAT's deterministic seconds.</summary>
    public const double MostWork = 10;

    // Any allowed choice will do, so more than this is spent only where a first try finds none.
    private const double FirstWork = 0.02;

    private readonly ScheduleSpace space;
    private readonly CpSatModel sat = new();
    private readonly int[][] picks;

    private ScheduleModel(ScheduleSpace space)
    {
        this.space = space;
        picks = [.. space.Levels.Select(levels => levels.Select(_ => sat.NewVariable()).ToArray())];
        for (int cell = 0; cell < space.Cells; cell++)
        {
            sat.ExactlyOne(picks[cell]);
            AddRules(cell, space.Programmes[cell / space.Periods], cell % space.Periods);
        }

        for (int k = 0; space.MaxActive < space.Programmes.Length && k < space.Periods; k++)
            sat.AtMost(Enumerable.Range(0, space.Programmes.Length).SelectMany(j => On((j * space.Periods) + k, 1)), space.MaxActive);
    }

    /// <summary>
    /// The choice nearest to the one wanted that keeps the rules. Where there is none, <c>AreContradictory</c> says whether that was
    /// proved, or the work ran out.
    /// </summary>
    public static (int[]? Choice, bool AreContradictory) NearestAllowed(ScheduleSpace space, int[] wanted, double mostWork = MostWork)
    {
        if (space.Keeps(wanted))
            return (wanted, false);
        if (space.Grants is not null)
        {
            // The least funding that commitments force also has the fewest programmes on, so if that breaks a rule, all do.
            int[]? nearest = new[] { wanted, space.Idle() }.Select(aim => FundingRuns.Nearest(space, aim))
                .FirstOrDefault(own => own is not null && space.Keeps(own));
            return (nearest, nearest is null);
        }

        var model = new ScheduleModel(space);
        model.sat.Minimise(model.Each((cell, level) => Math.Abs(level - wanted[cell])));
        int[]? choice = model.Solve(Math.Min(FirstWork, mostWork));
        if (choice is null && !model.sat.IsInfeasible)
            choice = model.Solve(mostWork);
        return (choice, model.sat.IsInfeasible);
    }

    private int[]? Solve(double work) =>
        sat.Solve(work, CancellationToken.None) is { } values
            ? [.. picks.Select(levels => Array.FindIndex(levels, variable => values[variable]))]
            : null;

    private Terms Each(Func<int, int, double> weight) =>
        [.. picks.SelectMany((levels, cell) => levels.Select((v, level) => (v, weight(cell, level))))];

    private Terms On(int cell, double weight) => [.. picks[cell].Where((_, level) => space.IsOn(cell, level)).Select(v => (v, weight))];

    private void AddRules(int cell, Programme programme, int period)
    {
        for (int level = 0; double.IsFinite(programme.MaxChange) && level < picks[cell].Length; level++)
        {
            double value = space.Levels[cell][level], most = programme.MaxChange + ScheduleRules.Rounding;
            IEnumerable<int> tooFar = period == 0 ? [] : picks[cell - 1].Where((_, l) => Math.Abs(space.Levels[cell - 1][l] - value) > most);
            if (period > 0)
                sat.AtMost(tooFar.Append(picks[cell][level]).Select(variable => (variable, 1.0)), 1);
            else if (Math.Abs(value) > most)
                sat.AtMost([(picks[cell][level], 1)], 0);
        }

        if (programme.MinRun <= 1)
            return;

        // On now less on before: 1 exactly when the control starts here.
        Terms rise = [.. On(cell, 1), .. period == 0 ? [] : On(cell - 1, -1)];
        for (int ahead = 1; ahead < programme.MinRun && period + ahead < space.Periods; ahead++)
            sat.AtMost([.. rise, .. On(cell + ahead, -1)], 0);
    }
}
