using System.Runtime.CompilerServices;
using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Planning.Evaluation;

/// <summary>
/// The levels on offer in one place, and the rules among them. A cell is one control in one period, numbered
/// <c>control · Periods + period</c>; a choice gives each cell the position of its level. With grants, the levels are amounts.
/// </summary>
internal sealed class ScheduleSpace
{
    // Trial grants reach this many times an even share of the money.
    private const double GrantSpan = 3;

    private readonly int[] firstOn;
    private readonly Scenario withHeld;

    /// <summary>Grants stop at what the budget could pay, unless the question is what a larger one would allow.</summary>
    public ScheduleSpace(Scenario scenario, IReadOnlyDictionary<string, IReadOnlyList<double>> held, bool passesBudget = false)
    {
        Scenario = scenario;
        Periods = scenario.Periods;
        Programmes =
        [
            .. scenario.Programmes.Select(p => held.TryGetValue(p.Name, out var levels)
                ? p.Committed([.. levels]) with { MinRun = 1, MaxChange = double.PositiveInfinity }
                : p),
        ];
        withHeld = scenario with { Programmes = Programmes };
        MaxActive = scenario.MaxActive ?? Programmes.Length;
        Grants = scenario.Grants is null ? null : new GrantLadder(scenario, passesBudget);
        Levels = [.. Programmes.SelectMany(LevelsOf)];
        firstOn = [.. Levels.Select(levels => levels.TakeWhile(level => level <= 0).Count())];
        Free = [.. Enumerable.Range(0, Cells).Where(cell => Levels[cell].Length > 1)];
        HasRules = Grants is not null || MaxActive < Programmes.Length || Programmes.Any(p => p.MinRun > 1 || double.IsFinite(p.MaxChange));
    }

    public Scenario Scenario { get; }

    /// <summary>The scenario's, with a held control committed for every period.</summary>
    public Programme[] Programmes { get; }

    public int Periods { get; }

    public int MaxActive { get; }

    public GrantLadder? Grants { get; }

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
        if (Grants is not null)
            return ScheduleRules.Broken(withHeld, PolicyOf(choice).Schedule).Count == 0;
        for (int period = 0; HasRules && period < Periods; period++)
        {
            if (!KeepsIn(choice, period))
                return false;
        }

        return true;
    }

    /// <summary>Whether one period keeps the rules on levels, given those before it. Later periods are not read.</summary>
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

    /// <summary>For an amount in each cell.</summary>
    public bool KeepsMostActive(double[] amounts) => MaxActive >= Programmes.Length
        || Enumerable.Range(0, Periods).All(k => amounts.Where((amount, cell) => amount > 0 && cell % Periods == k).Count() <= MaxActive);

    public int Nearest(int cell, double level)
    {
        double[] levels = Levels[cell];
        int above = Array.BinarySearch(levels, level) is var found && found >= 0 ? found : Math.Min(~found, levels.Length - 1);
        return above > 0 && level - levels[above - 1] <= levels[above] - level ? above - 1 : above;
    }

    /// <summary>For each cell, how many of its first levels span what a place may be given: all, unless they are amounts.</summary>
    public int[] Span(int place) =>
        Array.ConvertAll(Levels, levels => (int)Math.Min(levels.Length, 1 + (GrantSpan * Grants?.ScaleIn(place)) ?? int.MaxValue));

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
        Enumerable.Repeat(OnOffer(programme), Periods).Select((offered, k) => programme.FixedAt(k) is { } level ? [level] : offered);

    private double[] OnOffer(Programme programme) => Grants is null ? [.. programme.Levels]
        : programme.Max > 0 && Grants.Least(programme) <= Grants.Top ? Grants.Amounts : [0];
}
