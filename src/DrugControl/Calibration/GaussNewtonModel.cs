using DrugControl.Numerics;

namespace DrugControl.Calibration;

/// <summary>The Gauss-Newton picture of χ² around one position in the unit cube.</summary>
internal sealed class GaussNewtonModel
{
    // Keeps the scales above 0 where the fit is perfect.
    private const double LeastScale = 1e-30;

    // As near to no damping as still leaves a singular curvature solvable.
    private const double LeastDamping = 1e-13;

    private readonly double[] position, gradient, scales;
    private readonly double[,] curvature;

    // Those that the gradient does not press against a bound.
    private readonly int[] free;

    public GaussNewtonModel(SearchBox box, double[] position, Prediction prediction)
    {
        this.position = position;
        double[][] slopes = prediction.ResidualSlopes;
        double[] stretch = [.. box.Point(position).Select((value, k) => box.Stretch(k, value))];
        gradient = [.. slopes.Select((slope, k) => stretch[k] * Matrices.Dot(slope, prediction.Residuals))];
        curvature = new double[slopes.Length, slopes.Length];
        for (int j = 0; j < slopes.Length; j++)
        {
            for (int k = 0; k <= j; k++)
                curvature[j, k] = curvature[k, j] = stretch[j] * stretch[k] * Matrices.Dot(slopes[j], slopes[k]);
        }

        // Marquardt's scaling, with a floor so that an unknown of almost no effect is not flung from bound to bound.
        double floor = Math.Clamp(prediction.Deviance, LeastScale, 1);
        scales = [.. Enumerable.Range(0, slopes.Length).Select(k => Math.Max(curvature[k, k], floor))];
        free = [.. Enumerable.Range(0, slopes.Length).Where(k => gradient[k] > 0 ? position[k] > 0 : gradient[k] == 0 || position[k] < 1)];
    }

    /// <summary>The most that moving any one unknown promises to take off χ².</summary>
    public double SteepestGain => free.Select(k => gradient[k] * gradient[k] / scales[k]).DefaultIfEmpty(0).Max();

    /// <summary>What an undamped step promises to take off χ², were there no bounds in its way.</summary>
    public double FullGain => Gain(Solve([.. free], new double[position.Length], LeastDamping));

    /// <summary>The end of the damped step, and what it promises. An unknown that meets a bound stays there while the rest move on.</summary>
    public (double[] Position, double Gain) Step(double damping)
    {
        List<int> moving = [.. free];
        double[] step = new double[position.Length], reached = [.. position];
        while (moving.Count > 0)
        {
            double[] aim = Solve(moving, step, damping);
            double Room(int k) => position[k] + aim[k] is < 0 or > 1 ? ((aim[k] < 0 ? 0 : 1) - reached[k]) / (aim[k] - step[k]) : 1;
            int first = moving.MinBy(Room);
            double share = Room(first);
            foreach (int k in moving)
            {
                step[k] += share * (aim[k] - step[k]);
                reached[k] = Math.Clamp(position[k] + step[k], 0, 1);
            }

            if (!(share < 1))
                break;
            reached[first] = Math.Round(reached[first]);
            moving.Remove(first);
        }

        return (reached, Gain(step));
    }

    /// <summary>The best step for the moving unknowns, given the steps of the others. Not finite if there is none.</summary>
    private double[] Solve(List<int> moving, double[] given, double damping)
    {
        int order = moving.Count;
        double[] step = [.. given], matrix = new double[order * order];
        moving.ForEach(k => step[k] = 0);
        double[] right = [.. moving.Select(k => -(gradient[k] + Pull(k, step)) / Math.Sqrt(scales[k]))];
        foreach ((int row, int j) in moving.Index())
        {
            foreach ((int column, int k) in moving.Index())
                matrix[row + (column * order)] = (curvature[j, k] / Math.Sqrt(scales[j]) / Math.Sqrt(scales[k])) + (j == k ? damping : 0);
        }

        if (order > 0)
            Matrices.Solve(matrix, order, right);
        foreach ((int row, int k) in moving.Index())
            step[k] = right[row] / Math.Sqrt(scales[k]);
        return step;
    }

    private double Pull(int unknown, double[] step) => step.Select((move, k) => curvature[unknown, k] * move).Sum();

    private double Gain(double[] step) => -step.Select((move, k) => move * ((2 * gradient[k]) + Pull(k, step))).Sum();
}
