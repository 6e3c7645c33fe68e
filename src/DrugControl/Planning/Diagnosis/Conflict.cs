using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Planning.CpSat;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Diagnosis;

/// <summary>
/// Explains why one place has no schedule. Each rule and limit is dropped in turn, and stays out if there is still no schedule; what
/// is left cannot be kept together, though it can with any one of them dropped (the deletion filter of Chinneck and Dravnieks, 1991).
/// </summary>
internal sealed class Conflict(Scenario scenario, int place, PlanOptions options, CancellationToken stop)
{
    private const int MostClosest = 3, MostRefinements = 2;

    // Shares of the usual effort: for each search for any schedule, each complete search but the last, and each nearest miss.
    private const double SearchEffort = 0.05, FilterProofEffort = 0.03, ClosestEffort = 0.2;

    private readonly GridAccuracy accuracy =
        new GridChooser(ScenarioSystem.Of(scenario), place, new ScheduleSpace(scenario, options.Held)).Accuracy;

    // With regions, the shared limits are not this place's alone to keep.
    private IEnumerable<ConstraintRow> Rows => accuracy.Grid.Rows.All.Skip(1).Where(row => scenario.Regions.Count == 0 || !row.IsShared);

    public static string Sentence(bool isProven, IReadOnlyCollection<string> names) =>
        (isProven ? "No schedule keeps " : "No schedule was found that keeps ")
        + (names.Count == 1 ? "this limit:" : "all of these:") + string.Concat(names.Select(name => $"\n  - {name}"))
        + (isProven ? "\nThis is proven." : "\nThe search was not complete, so this is not proven.");

    public static string Remedy(Scenario scenario) => scenario.Grants is null ? "offer other levels" : "make the step of the grants smaller";

    public static string Miss(Scenario scenario, LimitStatus limit)
    {
        string Text(double value) => limit.Spend is null ? Numbers.Text(value, 6) : Numbers.Money(value, scenario.Currency, 6);
        return $"{limit.Name}: {Text(limit.Value)} against {Text(limit.Bound)}";
    }

    public string Explain()
    {
        if (BrokenAtStart() is { } hopeless)
            return hopeless;
        List<string> all = [.. ScheduleRules.Stated(scenario).Select(rule => rule.Name), .. Rows.Select(row => row.Name).Distinct()];
        List<string> needed = [.. all];
        foreach (string name in all)
        {
            if (!CanBeKept([.. needed.Except([name])]) && !stop.IsCancellationRequested)
                needed.Remove(name);
        }

        if (needed.Count == 0)
            return "No schedule was found: the controls that are held break max_active, or the model diverges under every schedule tried.";

        string[] misses =
        [
            .. needed.Where(name => Rows.Any(row => row.Name == name))
                .TakeLast(MostClosest).Select(Nearest).OfType<string>(),
        ];
        return Sentence(IsProven(needed), needed)
            + (misses.Length == 0 ? "" : $"\nThe closest found{(needed.Count == 1 ? "" : " to each")}:")
            + string.Concat(misses.Select(miss => $"\n  - {miss}"))
            + $"\nLoosen {(needed.Count == 1 ? "it" : "one of them")}, or {Remedy(scenario)}.";

        string? Nearest(string name) =>
            Closest(name, all) is { } within ? within + (all.Count > 1 ? ", keeping every other limit" : "")
            : Closest(name, needed) is { } loose ? loose + ", ignoring the limits that are not listed"
            : null;
    }

    /// <summary>A constraint on the compartments alone that the starting state breaks is beyond any schedule.</summary>
    private string? BrokenAtStart()
    {
        Dictionary<string, double> values = accuracy.Grid.Place.ValuesAtStart(scenario);
        foreach (ConstraintRow row in Rows.Where(row => row is { First: 0, Constraint.Kind: ConstraintKind.Always }))
        {
            (double left, double right) = (ValueOf(row.Constraint!.Left), ValueOf(row.Constraint.Right));
            if (row.Sign * (left - right) > LimitStatus.Tolerance * Math.Abs(right))
            {
                return $"The starting state already breaks {row.Name} ({Numbers.Text(left, 6)} against {Numbers.Text(right, 6)}), "
                    + "so no schedule can keep it. Loosen it, or move it to at_end.";
            }
        }

        return null;

        double ValueOf(Expr side) => side.Evaluate(name => values.GetValueOrDefault(name, double.NaN));
    }

    private (ScheduleSpace Space, int[]? Start, bool AreRulesContradictory) SpaceWith(List<string> inForce, string? lifted = null)
    {
        Scenario loosened = ScheduleRules.Stated(scenario)
            .Where(rule => !inForce.Contains(rule.Name)).Aggregate(scenario, (s, rule) => rule.Drop(s));
        bool liftsCap = Rows.Any(row => row is { Spend: not null, Sign: > 0 } && (!inForce.Contains(row.Name) || row.Name == lifted));
        var space = new ScheduleSpace(loosened, options.Held, liftsCap);
        (int[]? start, bool areContradictory) = ScheduleModel.NearestAllowed(space, space.Idle(), options.RuleWork);
        return (space, start, areContradictory);
    }

    private bool CanBeKept(List<string> inForce) =>
        SpaceWith(inForce) is (var space, { } start, _) && Search(space, start, accuracy, inForce, FilterProofEffort).Found.Entries.Count > 0;

    /// <summary>Only CP-SAT's word that the rules are infeasible, or a complete search on a grid that is confirmed, is a proof.</summary>
    private bool IsProven(List<string> inForce)
    {
        (ScheduleSpace space, int[]? start, bool areRulesContradictory) = SpaceWith(inForce);
        if (start is null)
            return areRulesContradictory;
        var chooser = new GridChooser(ScenarioSystem.Of(scenario), place, space);
        for (int refinements = 0; ; refinements++)
        {
            PlaceSearch search = Search(space, start, chooser.Accuracy, inForce, 1);
            if (search.CompleteUpTo is null || search.Found.Entries.Count > 0)
                return false;
            if (search.IsConfirmedBy(chooser))
                return true;
            if (refinements == MostRefinements || !chooser.Refine(tightens: false))
                return false;
        }
    }

    /// <summary>Seeks any schedule that keeps the named limits.</summary>
    private PlaceSearch Search(ScheduleSpace space, int[] start, GridAccuracy grid, List<string> inForce, double proofEffort)
    {
        ScheduleProblem problem = ScheduleProblem.Of(space, grid, stop).Without(row => !inForce.Contains(row.Name));
        var search = new PlaceSearch(problem, SearchEffort * options.Effort);
        search.Seek(start, stopsWithinLimits: true);
        if (search.Found.Entries.Count == 0)
            search.Complete(proofEffort * options.Effort * PlaceSearch.ProofWork);
        return search;
    }

    private string? Closest(string name, List<string> inForce)
    {
        (ScheduleSpace space, int[]? start, _) = SpaceWith(inForce, name);
        ScheduleProblem problem = ScheduleProblem.Of(space, accuracy, stop).Without(row => row.Name == name || !inForce.Contains(row.Name));
        int[] rows = [.. Enumerable.Range(0, problem.Width).Where(r => problem.Rows.All[r].Name == name)];
        var search = new PlaceSearch(problem with { Target = rows }, ClosestEffort * options.Effort);
        if (start is null)
            return null;
        search.Seek(start, stopsWithinLimits: false);
        Scenario alone = space.Scenario with { Regions = [.. scenario.Regions.Skip(place).Take(1)] };
        return search.Found.Best is { Violation: 0 } best
            && GlobalSearch.Attempt(() => Simulator.Simulate(alone, space.PolicyOf(best.Choice)), out _) is { } run
            ? Miss(scenario, run.Limits.First(limit => limit.Name == name))
            : null;
    }
}
