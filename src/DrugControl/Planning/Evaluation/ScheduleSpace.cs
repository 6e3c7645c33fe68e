using System.Runtime.CompilerServices;
using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Planning.Evaluation;

/// <summary>
/// The levels on offer in one place, and the rules among them. A cell is one control in one period, numbered
/// <c>control · Periods + period</c>; a choice gives each cell the position of its level.
/// </summary>
internal sealed class ScheduleSpace
{
    private readonly int[] firstOn;

    public ScheduleSpace(Scenario scenario, IReadOnlyDictionary<string, IReadOnlyList<double>> held)
    {
        Scenario = scenario;
        Periods = scenario.Periods;
        Programmes =
        [
            .. scenario.Programmes.Select(p =>
                held.TryGetValue(p.Name, out var levels) ? p with { Fixed = levels, MinRun = 1, MaxChange = double.PositiveInfinity } : p),
        ];
        MaxActive = scenario.MaxActive ?? Programmes.Length;
        Levels = [.. Programmes.SelectMany(LevelsOf)];
        firstOn = [.. Levels.Select(levels => levels.Count(level => level <= 0))];
        Free = [.. Enumerable.Range(0, Cells).Where(cell => Levels[cell].Length > 1)];
        HasRules = MaxActive < Programmes.Length || Programmes.Any(p => p.MinRun > 1 || double.IsFinite(p.MaxChange));
    }

    public Scenario Scenario { get; }

    /// <summary>The scenario's, with a held control committed for every period.</summary>
    public Programme[] Programmes { get; }

    public int Periods { get; }

    public int MaxActive { get; }

    /// <summary>For each cell, in rising order. A committed cell has one.</summary>
    public double[][] Levels { get; }

    public int Cells => Levels.Length;

    /// <summary>The cells that offer more than one level.</summary>
    public int[] Free { get; }

    public bool HasRules { get; }

    public bool IsOn(int cell, int level) => level >= firstOn[cell];

    /// <summary>Whether a control turns on in this cell, and so pays its set-up cost.</summary>
    public bool Starts(int[] choice, int cell) => IsOn(cell, choice[cell]) && (cell % Periods == 0 || !IsOn(cell - 1, choice[cell - 1]));

    public bool Keeps(int[] choice)
    {
        for (int period = 0; HasRules && period < Periods; period++)
        {
            if (!KeepsIn(choice, period))
                return false;
        }

        return true;
    }

    /// <summary>Whether one period keeps the rules, given those before it. Later periods are not read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool KeepsIn(int[] choice, int period)
    {
        int active = 0;
        for (int j = 0, cell = period; j < Programmes.Length; j++, cell += Periods)
        {
            double before = period == 0 ? 0 : Levels[cell - 1][choice[cell - 1]], level = Levels[cell][choice[cell]];
            if (Math.Abs(level - before) > Programmes[j].MaxChange + ScheduleRules.Rounding)
                return false;
            if (level > 0)
                active++;
            for (int back = 2; level <= 0 && before > 0 && back <= Programmes[j].MinRun; back++)
            {
                if (back > period || !IsOn(cell - back, choice[cell - back]))
                    return false;
            }
        }

        return active <= MaxActive;
    }

    public int Nearest(int cell, double level)
    {
        double[] levels = Levels[cell];
        int nearest = 0;
        while (nearest + 1 < levels.Length && levels[nearest + 1] - level < level - levels[nearest])
            nearest++;
        return nearest;
    }

    /// <summary>The choice nearest to doing nothing. It may break the rules.</summary>
    public int[] Idle() => [.. Enumerable.Range(0, Cells).Select(cell => Nearest(cell, 0))];

    /// <summary>The choice nearest to a policy's controls at the start of each period. It may break the rules.</summary>
    public int[] Nearest(Policy policy)
    {
        PolicyPiece[] firsts = [.. policy.Pieces.DistinctBy(piece => piece.Period)];
        return [.. Enumerable.Range(0, Cells).Select(cell => Nearest(cell, firsts[cell % Periods].Start[cell / Periods]))];
    }

    public Policy PolicyOf(int[] choice) =>
        Policy.OfSchedule(Scenario, [.. choice.Select((level, cell) => Levels[cell][level]).Chunk(Periods)]);

    private IEnumerable<double[]> LevelsOf(Programme programme) =>
        programme.Fixed.Select(level => new[] { level }).Concat(Enumerable.Repeat(programme.Levels.ToArray(), Periods)).Take(Periods);
}
