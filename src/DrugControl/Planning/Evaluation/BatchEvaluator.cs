using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Planning.Evaluation;

/// <summary>
/// Works out the outcomes of schedules. An outcome that diverges has an infinite objective. Not for sharing between threads.
/// </summary>
internal interface IScheduleEvaluator
{
    void Evaluate(ReadOnlySpan<int[]> choices, ReadOnlySpan<double[]> outcomes);
}

/// <summary>Simulates schedules side by side, one in each SIMD lane.</summary>
internal sealed class BatchEvaluator(ScheduleSpace space, Grid grid) : IScheduleEvaluator
{
    private readonly PeriodStepper stepper = new(grid);

    public static void MarkIfDiverged(double[] outcome)
    {
        double sum = 0;
        foreach (double value in outcome)
            sum += value;
        if (!double.IsFinite(sum))
            Array.Fill(outcome, double.PositiveInfinity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<int[]> choices, ReadOnlySpan<double[]> outcomes)
    {
        for (int first = 0; first < choices.Length; first += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, choices.Length - first);
            Simulate(choices.Slice(first, count));
            for (int lane = 0; lane < count; lane++)
            {
                double[] outcome = outcomes[first + lane];
                for (int r = 0; r < outcome.Length; r++)
                    outcome[r] = PeriodStepper.Lane(stepper.Outcome, r, lane);
                grid.Rows.AddSetup(space, choices[first + lane], outcome);
                MarkIfDiverged(outcome);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Simulate(ReadOnlySpan<int[]> choices)
    {
        stepper.Restart();
        for (int k = 0; k < space.Periods; k++)
        {
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                int[] choice = choices[Math.Min(lane, choices.Length - 1)];
                for (int j = 0, cell = k; j < stepper.Controls.Length; j++, cell += space.Periods)
                    PeriodStepper.Lane(stepper.Controls, j, lane) = space.Levels[cell][choice[cell]];
            }

            stepper.Advance(k);
        }
    }
}
