using DrugControl.Dynamics;
using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Regions;

/// <summary>
/// Plans regions that share budgets. Once the shared limits have prices the regions are independent, so they are searched side by
/// side (column generation), and the work grows in proportion to their number.
/// </summary>
internal sealed class RegionPlanner
{
    /// <summary>With grants, the yardsticks need a whole search in each region, and are left out beyond this many.</summary>
    public const int MostWithEvidence = 300;

    /// <summary>
    /// This many regions are few enough for each to get a thorough search at every turn. With grants, so many of the largest always do.
    /// </summary>
    public const int Few = 12;

    private const int MostCorrections = 5;

    // The work of one search in a lone region, and the least that a region among many gets.
    private const double LoneWork = 1e8, LeastWork = 4e6;

    private readonly ScheduleSpace space;
    private readonly PlanOptions options;
    private readonly CancellationToken stop;
    private readonly ColumnPool[] pools;
    private readonly double work;
    private readonly int keep;

    /// <summary>The idle choice must keep the rules.</summary>
    public RegionPlanner(ScheduleSpace space, int[] idle, PlanOptions options, CancellationToken stop)
    {
        (this.space, this.options, this.stop) = (space, options, stop);
        var system = ScenarioSystem.Of(space.Scenario);
        pools = new ColumnPool[system.Places.Count];

        // The more regions there are, the less each one's last refinement matters to the whole.
        work = options.Effort * Math.Max(LeastWork, LoneWork / Math.Sqrt(pools.Length));
        keep = Math.Clamp(900 / pools.Length, 8, 300);
        Cores.For(
            pools.Length,
            r => pools[r] =
                new ColumnPool(ScheduleProblem.Of(space, new GridChooser(system, r, space).Accuracy, options, stop), idle),
            CancellationToken.None);
        Limits = new SharedLimits(pools, options.Reserves);
    }

    public IReadOnlyList<ColumnPool> Pools => pools;

    public SharedLimits Limits { get; }

    /// <summary>
    /// The last selection tried, which passes the shared limits least if none keeps them; null if a region has no column.
    /// </summary>
    public Candidate[]? Nearest { get; private set; }

    /// <summary>A thorough search for grants takes a tenth of a second, which is too long for each of many regions.</summary>
    private bool IsHurried => space.Grants is not null && pools.Length > Few;

    /// <summary>Null if no schedule was found.</summary>
    public Plan? Plan()
    {
        Candidate[][] given = Seed();
        if (pools.Any(pool => pool.Columns.Count == 0))
            return null;

        (double[] prices, Candidate[] rounded) = Price();
        options.Progress?.Invoke("Planning each region on a share by population");
        Candidate[]? byHead = options.WantsEvidence && !stop.IsCancellationRequested
            && (space.Grants is null || pools.Length <= MostWithEvidence)
            ? PopulationShares.Plan(pools, Limits, IsHurried ? 0 : 2 * work)
            : null;
        Run? yardstick = byHead is null || stop.IsCancellationRequested ? null : Simulate(byHead);
        Candidate[]?[] others = [.. given, byHead is null ? null : Whole(byHead.Select((column, r) => pools[r].Add(column)))];
        var selector = new ColumnSelector(pools, Limits, prices);
        Candidate[] first = others.OfType<Candidate[]>().Prepend(rounded).Select(selector.Settle).Aggregate(Limits.Better);
        Run? best = Correct(selector, Improve(selector, first));

        // A start that is within the limits only just may have been passed over on the coarse grid.
        double error = pools.Sum(pool => pool.Problem.Accuracy.Margin(0));
        IEnumerable<Run?> close = given.Where(start => !(Limits.Sum(start)[0] - error > best?.Objective)).Select(Simulate);
        best = close.Prepend(best).Append(yardstick).Where(run => ScheduleVerifier.Keeps(run, options.Reserves)).MinBy(run => run!.Objective);
        HashSet<string> priced = [.. Limits.Rows.Where((_, r) => r > 0 && prices[r] > 0).Select(row => row.Name)];
        return best is null ? null : new Plan(best, PlanStatus.BestFound)
        {
            ByPopulation = yardstick,
            Binding = [.. best.Limits.Where(limit => priced.Contains(limit.Name))],
        };
    }

    private static Candidate[]? Whole(IEnumerable<Candidate?> columns) =>
        columns.ToArray() is var all && all.All(column => column is not null) ? (Candidate[])all! : null;

    /// <summary>Gives each pool the starts, and a spread of plain schedules that lets the first prices be of the right size.</summary>
    private Candidate[][] Seed()
    {
        Candidate?[][] given = [.. options.Starts.Select(_ => new Candidate?[pools.Length])];
        Cores.For(pools.Length, r =>
        {
            pools[r].Add(pools[r].Idle);
            int[] span = space.Span(r);
            foreach (int[] plain in Enumerable.Range(0, 5).Select(
                step => Array.ConvertAll(span, count => (count - 1) * step / 4)).Where(space.Keeps))
                pools[r].Add(plain);
            for (int s = 0; s < given.Length; s++)
                given[s][r] = space.Nearest(options.Starts[s][r]) is var choice && space.Keeps(choice) ? pools[r].Add(choice) : null;
            for (double allowed = work / 4; pools[r].Columns.Count == 0 && allowed <= 4 * work; allowed *= 4)
                pools[r].Search(pools[r].Problem, allowed, 4);
        });
        return [.. given.Select(Whole).OfType<Candidate[]>()];
    }

    /// <summary>The prices settle; longer searches look further afield; and they settle again.</summary>
    private (double[] Prices, Candidate[] Rounded) Price()
    {
        using var generation = new ColumnGeneration(pools, Limits, options.Progress, stop);
        for (int pass = 0; pass < (IsHurried ? 1 : 2) && !stop.IsCancellationRequested; pass++)
        {
            generation.Settle();
            if (!IsHurried)
                generation.LookAfield(work, keep);
        }

        RestrictedMaster master = generation.Master;
        return (master.Prices, space.Grants is null ? master.Rounded : Unblend(master.Rounded, master.Blends()));
    }

    /// <summary>
    /// A region that the master gives a blend of its columns is planned afresh on that blend's money, and a share of any to spare.
    /// </summary>
    private Candidate[] Unblend(Candidate[] rounded, double[]?[] blends)
    {
        Candidate[] selection = [.. rounded];
        int[] chosen = [.. Enumerable.Range(0, pools.Length).Where(region => blends[region] is not null || pools.Length <= Few)];
        double[] spare =
            [.. Limits.UpperBounds.Select(
            (upper, r) => (Math.Max(0, upper - Enumerable.Range(0, pools.Length).Sum(region => Part(region, r))) / chosen.Length)
            + (Rounding.Slack * Math.Abs(upper)))];
        Cores.For(chosen.Length, i =>
        {
            ColumnPool pool = pools[chosen[i]];
            selection[chosen[i]] = pool.Add(pool.Search(pool.Given(r => Part(chosen[i], r) + spare[r]), work, 1)) ?? rounded[chosen[i]];
        });
        return selection;

        double Part(int region, int row) => (blends[region] ?? rounded[region].Outcome)[row];
    }

    /// <summary>By turns, each region is offered whatever the others leave, and CP-SAT chooses among all that has been found.</summary>
    private Candidate[] Improve(ColumnSelector selector, Candidate[] selection)
    {
        for (int round = 0; round < (options.Effort < 0.5 ? 1 : 3) && !stop.IsCancellationRequested; round++)
        {
            options.Progress?.Invoke("Choosing a schedule for each region");
            selection = Respond(selector, selector.Choose(selection, 0.1 * options.Effort, stop), pools.Length <= Few ? work / 3 : 0);
        }

        return selection;
    }

    private Candidate[] Respond(ColumnSelector selector, Candidate[] selection, double allowed)
    {
        double[] sum = Limits.Sum(selection);
        int[] asked = [.. Enumerable.Range(0, pools.Length).OrderByDescending(region => space.Grants?.ScaleIn(region))
            .Take(space.Grants is null ? pools.Length : Few)];
        Cores.For(asked.Length, i =>
            pools[asked[i]].Search(pools[asked[i]].Given(r => Limits.UpperBounds[r] - sum[r] + selection[asked[i]].Outcome[r]), allowed, 4));
        return selector.Settle(selection);
    }

    /// <summary>
    /// Where the accurate simulation passes a limit that the coarse one kept, allows for the difference and chooses again.
    /// </summary>
    private Run? Correct(ColumnSelector selector, Candidate[] selection)
    {
        for (int attempt = 0; attempt < MostCorrections && Limits.Violation(Nearest = selection) == 0; attempt++)
        {
            Run? run = Simulate(selection);
            if (run is null || ScheduleVerifier.Keeps(run, options.Reserves))
                return run;
            double[] sum = Limits.Sum(selection);
            foreach (LimitStatus limit in run.Limits.Where(limit => !ScheduleVerifier.Keeps(limit, options.Reserves)))
            {
                if (Array.FindIndex(Limits.Rows, row => row.Name == limit.Name) is > 0 and int r)
                    Limits.UpperBounds[r] =
                        Math.Min(Limits.UpperBounds[r], sum[r] - ((1.5 + attempt) * ScheduleVerifier.Excess(limit, options.Reserves)));
                else if (Array.FindIndex(pools, pool => pool.Problem.Rows.All.Any(row => row.Name == limit.Name)) is >= 0 and int region)
                    pools[region].Tighten(limit.Name, selection[region]);
            }

            if (pools.Any(pool => pool.Columns.Count == 0))
                return null;
            selection = [.. selection.Select((column, r) => pools[r].Columns.Contains(column) ? column : selector.BestAtPrices(r))];
            selection = selector.Choose(Respond(selector, selection, 0), 0.1 * options.Effort, stop);
        }

        return null;
    }

    private Run? Simulate(Candidate[] selection) => ScheduleVerifier.Simulate(space, selection.Select(column => column.Choice));
}
