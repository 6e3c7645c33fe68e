namespace DrugControl.Dynamics.Steps;

/// <summary>
/// Chooses how many fixed steps a solver takes, on top of what the <see cref="Timeline"/> demands: the fewest that pass its test of
/// accuracy. The optimiser, the planner and the draws all choose this way.
/// </summary>
internal static class StepChooser
{
    /// <summary>The error to give for a test that has failed by an unknown amount. The next count up is tried.</summary>
    public const double Failed = 1.001;

    // One step to a cell is about as accurate as this many over a stretch in which nothing depends on time.
    private const double StepsWorthOneCell = 4;

    // Errors fall with the fourth or fifth power of the step. Assuming the faster never skips a count that would have passed.
    private const double Order = 5;

    // A larger error may come from instability, which says nothing of how many steps are needed.
    private const double MostGrowth = 2;

    /// <summary>The steps for each cell of a timeline that go with this many for a whole period or leg.</summary>
    public static double PerCell(int count) => Math.Max(1, count / StepsWorthOneCell);

    /// <summary>
    /// <paramref name="errorAt"/> gives a count's error as a multiple of what is allowed. Null if no count up to the most passes.
    /// </summary>
    public static int? Fewest(int least, int most, Func<int, double> errorAt)
    {
        for (int count = Math.Min(least, most); ;)
        {
            double error = errorAt(count);
            if (error <= 1)
                return count;
            if (count == most)
                return null;
            double hopeful = count * double.MinNumber(MostGrowth, Math.Pow(error, 1 / Order));
            while (count < hopeful)
                count += Math.Max(1, count / 3);
            count = Math.Min(count, most);
        }
    }
}
