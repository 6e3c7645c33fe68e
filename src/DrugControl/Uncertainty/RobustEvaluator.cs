using DrugControl.Modeling;
using DrugControl.Planning.Evaluation;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Uncertainty;

/// <summary>
/// Judges a schedule over a few draws, one in each SIMD lane. The objective is their mean, and a cap on spending sees their mean plus
/// a margin of standard deviations, which varies smoothly where a percentile would not. Other limits see the stated values.
/// </summary>
internal sealed class RobustEvaluator : IScheduleEvaluator
{
    private readonly ScheduleSpace space;
    private readonly ConstraintRows constraints;
    private readonly double margin;
    private readonly BatchEvaluator stated;
    private readonly PeriodStepper stepper;
    private readonly DrawLanes[] groups;
    private readonly int[] rows;
    private readonly double[][] values;

    public RobustEvaluator(ScheduleSpace space, Grid grid, IReadOnlyList<Place> draws, double margin)
    {
        (this.space, this.margin, constraints) = (space, margin, grid.Rows);
        (stated, stepper) = (new BatchEvaluator(space, grid), new PeriodStepper(grid));
        groups = [.. draws.Chunk(Lanes.Count).Select(DrawLanes.Of)];
        rows = [0, .. Enumerable.Range(0, constraints.Width).Where(r => constraints.All[r].Spend?.Relation == Relation.AtMost)];
        values = [.. rows.Select(_ => new double[draws.Count])];
    }

    public void Evaluate(ReadOnlySpan<int[]> choices, ReadOnlySpan<double[]> outcomes)
    {
        stated.Evaluate(choices, outcomes);
        for (int c = 0; c < choices.Length; c++)
        {
            Simulate(choices[c]);
            var setup = new double[constraints.Width];
            constraints.AddSetup(space, choices[c], setup);
            for (int i = 0; i < rows.Length; i++)
            {
                (double mean, double error) = SampleStatistics.MeanAndError(values[i]);
                outcomes[c][rows[i]] = setup[rows[i]] + mean + (i == 0 ? 0 : margin * error * Math.Sqrt(values[i].Length));
            }

            BatchEvaluator.MarkIfDiverged(outcomes[c]);
        }
    }

    private void Simulate(int[] choice)
    {
        for (int g = 0; g < groups.Length; g++)
        {
            (stepper.Parameters, stepper.Initial) = groups[g];
            stepper.Restart();
            for (int k = 0; k < space.Periods; k++)
            {
                for (int j = 0, cell = k; j < stepper.Controls.Length; j++, cell += space.Periods)
                    stepper.Controls[j] = new Lanes(space.Levels[cell][choice[cell]]);
                stepper.Advance(k);
            }

            for (int i = 0; i < rows.Length; i++)
            {
                for (int lane = 0, draw = g * Lanes.Count; lane < Lanes.Count && draw < values[i].Length; lane++, draw++)
                    values[i][draw] = stepper.Outcome[rows[i]][lane];
            }
        }
    }
}
