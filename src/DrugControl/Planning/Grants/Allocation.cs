using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Grants;

/// <summary>Each cell's grant in steps, which need not be whole, with its outcome. It may break the rules.</summary>
internal sealed record Allocation(double[] Steps, double[] Outcome)
{
    /// <summary>What a unit of each row is worth to the score here, as far as that is known.</summary>
    public double[] Prices { get; init; } = [];

    public static double[] StepsOf(ScheduleSpace space, int[] choice) =>
        [.. choice.Select((level, cell) => space.Levels[cell].Length > 1 ? level : space.Levels[cell][0] / space.Grants!.Step)];

    public static int[] ChoiceOf(ScheduleSpace space, double[] steps) =>
        [.. steps.Select((own, cell) => (int)Math.Min(space.Levels[cell].Length - 1, Math.Round(own)))];

    /// <summary>Which cells are funded, as a key.</summary>
    public static string RunsOf(double[] steps) => string.Concat(steps.Select(own => own > 0 ? '1' : '0'));

    public static double SquaredDistance(double[] from, double[] to)
    {
        double sum = 0;
        for (int cell = 0; cell < from.Length; cell++)
            sum += (to[cell] - from[cell]) * (to[cell] - from[cell]);
        return sum;
    }

    /// <summary>Adds the set-up costs of these grants to an outcome, so many times.</summary>
    public static void AddSetup(ScheduleProblem problem, double[] steps, double[] outcome, double times = 1)
    {
        foreach (int cell in problem.Rows.SetupCells)
        {
            if (steps[cell] > 0 && (cell % problem.Space.Periods == 0 || steps[cell - 1] <= 0))
                ConstraintRows.Add(outcome, problem.Rows.Setup[cell], times);
        }
    }
}
