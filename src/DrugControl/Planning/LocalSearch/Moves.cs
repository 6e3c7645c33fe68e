using System.Runtime.CompilerServices;
using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.LocalSearch;

/// <summary>
/// Random changes to a schedule. Most trade a level here for a level there; the rest move whole runs, which is the only way past
/// set-up costs, least runs and a cap on active programmes. The result may still break the rules.
/// </summary>
internal sealed class Moves(ScheduleSpace space, SplitMix64 random)
{
    private readonly int periods = space.Periods, controls = space.Programmes.Length;
    private readonly int[] ramped =
        [.. Enumerable.Range(0, space.Programmes.Length).Where(j => space.Grants is null && double.IsFinite(space.Programmes[j].MaxChange))];
    private readonly int runShare = space.HasRules || space.Programmes.Any(p => p.SetupCost > 0) ? 40 : 12;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(int[] choice)
    {
        int cell = AnyCell(), direction = (2 * random.NextBelow(2)) - 1;
        int kind = random.NextBelow(100);
        if (kind < runShare / 5)
            MovePeriods(choice, cell % periods, direction);
        else if (kind < runShare)
            MoveRuns(choice, cell, direction);
        else
            MoveCells(choice, cell, direction);
        if (space.MaxActive < controls)
            MakeRoom(choice, cell / periods);
        if (ramped.Length == 0)
            return;
        direction = (2 * random.NextBelow(2)) - 1;
        foreach (int j in ramped)
            Smooth(choice, j, direction);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveCells(int[] choice, int cell, int direction)
    {
        int kind = random.NextBelow(16);
        if (kind == 0)
        {
            Swap(choice, cell, Partner(cell));
            return;
        }

        direction = Nudge(choice, cell, direction);
        for (int more = kind < 3 ? 0 : kind < 9 ? 1 : kind < 13 ? 2 : 3; more > 0; more--)
            direction = Nudge(choice, cell = Partner(cell), random.NextBelow(6) == 0 ? direction : -direction);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveRuns(int[] choice, int cell, int direction)
    {
        int period = cell % periods, row = cell - period, other = random.NextBelow(controls) * periods, end = random.NextBelow(periods + 2) - 1;
        int first = Math.Max(0, Math.Min(period, end)), last = Math.Min(periods - 1, Math.Max(period, end));
        int kind = random.NextBelow(7), level = random.NextBelow(space.Levels[cell].Length),
            otherLevel = random.NextBelow(space.Levels[other + last].Length);
        for (int i = 0; i <= last - first; i++)
        {
            int k = direction > 0 ? first + i : last - i;
            if (kind == 0)
                Swap(choice, row + k, other + k);
            else if (kind == 1)
                Set(choice, row + k, choice[row + Math.Clamp(k + direction, 0, periods - 1)]); // Earlier or later by one period.
            else if (kind is 2 or 3)
                Set(choice, row + k, choice[row + k] + direction);
            else
                Set(choice, row + k, kind == 4 ? level : 0);
            if (kind == 3)
                Set(choice, other + k, choice[other + k] - direction);
            else if (kind == 5)
                Set(choice, other + k, otherLevel);
        }

        for (int more = random.NextBelow(3); more > 0; more--)
            Nudge(choice, AnyCell(), (2 * random.NextBelow(2)) - 1);
    }

    /// <summary>Exchanges two periods, or moves one to another place and closes the gap, for all controls or about half of them.</summary>
    private void MovePeriods(int[] choice, int period, int direction)
    {
        int target = random.NextBelow(periods), step = Math.Sign(target - period);
        bool movesAll = random.NextBelow(2) == 0;
        for (int row = 0; row < choice.Length; row += periods)
        {
            if (!movesAll && random.NextBelow(2) == 0)
                continue;
            if (direction > 0)
                Swap(choice, row + period, row + target);
            for (int k = period; direction < 0 && k != target; k += step)
                Swap(choice, row + k, row + k + step);
        }
    }

    /// <summary>Where too many controls are on, turns off some other than the one that was moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeRoom(int[] choice, int moved)
    {
        int first = random.NextBelow(controls);
        for (int k = 0; k < periods; k++)
        {
            int active = 0;
            for (int cell = k; cell < choice.Length; cell += periods)
                active += space.IsOn(cell, choice[cell]) ? 1 : 0;
            for (int i = 0; i < controls && active > space.MaxActive; i++)
            {
                int control = (first + i) % controls, cell = (control * periods) + k;
                if (control != moved && space.IsOn(cell, choice[cell]) && !space.IsOn(cell, 0))
                    (choice[cell], active) = (0, active - 1);
            }
        }
    }

    private int AnyCell() => space.Free[random.NextBelow(space.Free.Length)];

    /// <summary>Cells that share a period share its budget, and those of one control are each other's closest substitutes.</summary>
    private int Partner(int cell) => random.NextBelow(8) switch
    {
        < 3 => (random.NextBelow(controls) * periods) + (cell % periods),
        3 => cell - (cell % periods) + random.NextBelow(periods),
        4 => (random.NextBelow(controls) * periods) + Math.Clamp((cell % periods) + (2 * random.NextBelow(2)) - 1, 0, periods - 1),
        _ => AnyCell(),
    };

    /// <summary>Usually by one level, and the other way if there is no room. Returns the direction taken.</summary>
    private int Nudge(int[] choice, int cell, int direction)
    {
        int count = space.Levels[cell].Length;
        if ((uint)(choice[cell] + direction) >= (uint)count)
            direction = -direction;
        Set(choice, cell, choice[cell] + (direction * (random.NextBelow(6) == 0 ? 1 + random.NextBelow(count) : 1)));
        return direction;
    }

    private void Swap(int[] choice, int cell, int other)
    {
        int level = choice[cell];
        Set(choice, cell, choice[other]);
        Set(choice, other, level);
    }

    private void Set(int[] choice, int cell, int level) => choice[cell] = Math.Clamp(level, 0, space.Levels[cell].Length - 1);

    /// <summary>Mends a control's ramp by moving levels in one direction only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth(int[] choice, int control, int direction)
    {
        int first = control * periods, last = first + periods - 1;
        double most = space.Programmes[control].MaxChange + ScheduleRules.Rounding, beside = 0;
        for (int i = 0; i < 2 * periods; i++)
        {
            int cell = i < periods ? first + i : last - (i - periods);
            double[] levels = space.Levels[cell];
            while (direction * (beside - levels[choice[cell]]) > most && (uint)(choice[cell] + direction) < (uint)levels.Length)
                choice[cell] += direction;
            beside = levels[choice[cell]];
        }
    }
}
