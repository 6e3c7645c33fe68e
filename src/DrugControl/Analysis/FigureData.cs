using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>What the user chose for the figures. Whatever is null is chosen from the elasticities.</summary>
internal sealed record FigureChoices
{
    public double? Until { get; init; }

    public (string Across, string Up)? Phase { get; init; }

    public Sweep? Varied { get; init; }

    public (Sweep Across, Sweep Up)? Contour { get; init; }

    public Sweep? Bifurcation { get; init; }
}

/// <summary>The time course at one value of a swept parameter, with the constants that it ran on.</summary>
internal sealed record VariedCourse(double Value, Conditions Conditions, TimeCourse Course);

/// <summary>R0 at two swept values; NaN where there is none.</summary>
internal readonly record struct R0Node(double Across, double Up, double R0);

/// <summary>The numbers behind the figures of <c>analyze</c>. What the model cannot have is null.</summary>
internal sealed record FigureData(
    TimeCourse Course,
    (Sweep Sweep, IReadOnlyList<VariedCourse> Courses)? Varied,
    IReadOnlyList<IReadOnlyList<double[]>>? Trajectories,
    (Sweep Sweep, IReadOnlyList<BifurcationSlice> Slices)? Branches,
    (Sweep Across, Sweep Up, IReadOnlyList<R0Node> Nodes)? R0Grid)
{
    /// <summary>The grid of R0 has one more node than this each way, and is listed row by row.</summary>
    public const int GridSteps = 32;

    private const int VariedSteps = 4;

    public static FigureData Of(AnalysisReport report, FigureChoices choices, CancellationToken cancellation = default)
    {
        (FrozenModel model, ModelAnalysis analysis) = (report.Model, report.Analysis);
        double length = choices.Until ?? model.Scenario.Horizon + model.Scenario.FollowUp;
        Sweep[] sweeps =
            [.. Sweep.Candidates(model, report.Elasticities).Select(name => Sweep.Around(analysis, name, report.Elasticities))];

        (Sweep, IReadOnlyList<VariedCourse>)? courses = null;
        IReadOnlyList<IReadOnlyList<double[]>>? trajectories = null;
        (Sweep, IReadOnlyList<BifurcationSlice>)? branches = null;
        (Sweep, Sweep, IReadOnlyList<R0Node>)? grid = null;
        var jobs = new List<Action>();
        if ((choices.Bifurcation ?? (analysis.Equilibria.Count > 0 ? sweeps.FirstOrDefault() : null)) is { } swept)
            jobs.Add(() => branches = (swept, Bifurcation.Along(analysis, swept, cancellation)));
        if ((choices.Contour ?? DefaultContour(report, sweeps)) is var (across, up))
            jobs.Add(() => grid = (across, up, Grid(analysis, across, up, cancellation)));
        if (choices.Phase is not null || model.Active.Length > 1)
            jobs.Add(() => trajectories = PhaseTrajectories.Of(analysis, cancellation));
        if ((choices.Varied ?? sweeps.FirstOrDefault()) is { } varied)
            jobs.Add(() => courses = (varied, [.. Courses(model, varied, length, cancellation)]));
        Cores.For(jobs.Count, k => jobs[k](), cancellation);
        return new(TimeCourse.Of(model, model.Given, length, cancellation), courses, trajectories, branches, grid);
    }

    private static IEnumerable<VariedCourse> Courses(FrozenModel model, Sweep sweep, double length, CancellationToken cancellation) =>
        from step in Enumerable.Range(0, VariedSteps + 1)
        let value = sweep.At(step, VariedSteps)
        let conditions = model.With((sweep.Name, value))
        select new VariedCourse(value, conditions, TimeCourse.Of(model, conditions, length, cancellation));

    private static R0Node[] Grid(ModelAnalysis analysis, Sweep across, Sweep up, CancellationToken cancellation)
    {
        var nodes = new R0Node[(GridSteps + 1) * (GridSteps + 1)];
        Cores.For(nodes.Length, k =>
        {
            (int row, int column) = Math.DivRem(k, GridSteps + 1);
            (double x, double y) = (across.At(column, GridSteps), up.At(row, GridSteps));
            nodes[k] = new(x, y, analysis.R0Under(analysis.Model.With((across.Name, x), (up.Name, y))) ?? double.NaN);
        }, cancellation);
        return nodes;
    }

    // What raises R0 most against what lowers it most.
    private static (Sweep, Sweep)? DefaultContour(AnalysisReport report, Sweep[] sweeps) =>
        report.Analysis.R0 is null || sweeps.Length < 2 ? null
            : (sweeps[0], sweeps.Skip(1).MinBy(s => report.Elasticities.GetValueOrDefault(s.Name))!);
}
