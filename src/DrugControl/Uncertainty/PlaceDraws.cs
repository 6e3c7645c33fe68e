using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DrugControl.Dynamics;
using DrugControl.Dynamics.Steps;
using DrugControl.Modeling;

namespace DrugControl.Uncertainty;

/// <summary>Runs one place for a group of draws, one in each lane, or for one of them by the adaptive simulator. For one thread.</summary>
internal sealed class PlaceDraws(LaneKernels kernels, LaneTally tally, bool withCourses, CancellationToken cancellation)
{
    private readonly ScenarioSystem system = kernels.System;
    private readonly LaneSimulation lanes = new(kernels, tally, withCourses);
    private int place;

    public static int Width => Vector<double>.Count;

    /// <summary>One lane's <see cref="LaneTally"/> row, after <see cref="Read"/> or <see cref="RunAdaptive"/>.</summary>
    public double[] Row { get; } = new double[tally.Length(withCourses)];

    /// <inheritdoc cref="DrawLanes.Load"/>
    public void Load(DrawSet draws, int first, int at, OwnValues own)
    {
        place = at;
        new DrawLanes(lanes.Parameters, lanes.Initial).Load(kernels, draws, first, at, own);
    }

    /// <summary>Whether a lane starts with numbers, and with no negative count of people.</summary>
    public bool CanStart(int lane)
    {
        bool mayBeNegative = system.Scenario.Model.Equations.Count > 0;
        foreach (Vector<double> size in lanes.Initial)
        {
            if (!double.IsFinite(size[lane]) || (size[lane] < 0 && !mayBeNegative))
                return false;
        }

        return true;
    }

    /// <inheritdoc cref="LaneSimulation.Run"/>
    public Vector<long> RunLanes(LanePath path, Policy policy, int split) => lanes.Run(path, policy, place, split);

    /// <summary>One lane's own, since a draw may move a jump or narrow a pulse. Null if its formulas change too often to follow.</summary>
    public Timeline? TimelineOf(int lane)
    {
        try
        {
            return system.TimeTerms.Exist ? system.TimelineOf(PlaceIn(lane)) : Timeline.Autonomous;
        }
        catch (NoAnswerException)
        {
            return null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int lane)
    {
        for (int i = 0; i < Row.Length; i++)
            Row[i] = lanes.Row[i][lane];
    }

    /// <summary>Returns null if the draw diverges.</summary>
    public Run? RunAdaptive(Policy policy, int lane)
    {
        try
        {
            Run run = new PlaceSimulation(RunKernels.Of(system), PlaceIn(lane), policy, cancellation).Run();
            tally.Read(run, place, Row);
            return run;
        }
        catch (NoAnswerException)
        {
            return null;
        }
    }

    private Place PlaceIn(int lane) =>
        new("", Column(lanes.Parameters.AsSpan(0, system.ParameterNames.Count), lane), Column(lanes.Initial, lane));

    private static double[] Column(ReadOnlySpan<Vector<double>> vectors, int lane)
    {
        ReadOnlySpan<double> all = MemoryMarshal.Cast<Vector<double>, double>(vectors);
        var column = new double[vectors.Length];
        for (int i = 0; i < column.Length; i++)
            column[i] = all[(i * Width) + lane];
        return column;
    }
}

/// <summary>The positions of the parameters and starting sizes that a region states for itself, and that no draw changes.</summary>
internal sealed record OwnValues(int[] Parameters, int[] Compartments)
{
    public static OwnValues Of(ScenarioSystem system, int place)
    {
        return system.Scenario.Regions.Count == 0 ? new([], []) : new(Among(system.ParameterNames), Among(system.Scenario.Model.StateNames));

        int[] Among(IReadOnlyList<string> names) =>
            [.. Enumerable.Range(0, names.Count).Where(i => system.Scenario.Regions[place].Values.ContainsKey(names[i]))];
    }
}
