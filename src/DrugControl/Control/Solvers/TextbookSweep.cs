using DrugControl.Control.Starts;
using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Control.Solvers;

/// <summary>
/// The sweep as papers run it (Lenhart and Workman 2007): from no control, integrate forward, integrate back, minimise the
/// Hamiltonian at each time, and average the old controls with the new.
/// </summary>
internal static class TextbookSweep
{
    private const int Intervals = 1000, MostIterations = 300, DescentsPerPoint = 3;
    private const double Settled = 1e-6;

    // The steps' tolerance and the corners' width. Nothing is refined later, so both start far below any tolerance in use.
    private const double Sharp = 1e-8;

    public static Solution Solve(ControlProblem problem, double tolerance, CancellationToken cancellation)
    {
        Transcription nlp = StartingPoint.On(problem, problem.UniformMesh(Intervals), Start.Usual, Sharp, Sharp, cancellation);
        nlp.SetVariables([.. nlp.Lows.Select((low, i) => Math.Clamp(-low / nlp.Ranges[i], 0, 1))]);
        double change = double.NaN;
        for (int iteration = 1; iteration <= MostIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!nlp.Evaluate())
                throw Failed($"its controls made the model diverge in sweep {iteration}");
            nlp.SweepBack(problem.Weights);
            (change, double fall) = Update(nlp);
            if (change <= Settled)
                return Finish(nlp, iteration, fall, tolerance, cancellation);
        }

        throw Failed($"after {MostIterations} sweeps the controls still changed by {Numbers.Percent(change)} in each");
    }

    /// <summary>Gives the relative change of the controls, and the integral of how far the Hamiltonian could fall.</summary>
    private static (double Change, double Fall) Update(Transcription nlp)
    {
        int m = nlp.Problem.Controls;
        double change = 0, size = 0, fall = 0;
        for (int place = 0; place < nlp.Sweeps.Length; place++)
        {
            var hamiltonian = new Hamiltonian(nlp, place);
            Span<double> controls = nlp.Block(nlp.Controls, place);
            for (int point = 1; point <= nlp.Mesh.HorizonPoint; point++)
            {
                hamiltonian.MoveTo(point, point - 1);
                for (int descent = 0; descent < DescentsPerPoint; descent++)
                    fall += hamiltonian.Descend(nlp.Mesh.Stages[point - 1].Period) * nlp.Mesh.Weights[point] * nlp.Problem.Scenario.Horizon;
                for (int j = 0; j < m; j++)
                {
                    double move = (hamiltonian.Controls[j] - controls[(point * m) + j]) / 2;
                    change += Math.Abs(move);
                    size += Math.Abs(controls[(point * m) + j] += move);
                }
            }
        }

        return (change == 0 ? 0 : change / size, fall);
    }

    private static Solution Finish(Transcription nlp, int iterations, double fall, double tolerance, CancellationToken cancellation)
    {
        Run run = Simulator.Simulate(nlp.Problem.Scenario, nlp.Policies(), cancellation);
        if (run.Limits.FirstOrDefault(limit => !limit.IsKept) is { } broken)
        {
            throw Failed(
                $"it knows no limits but bounds, and its answer has {Numbers.Text(broken.Value)} against {Numbers.Text(broken.Bound)} "
                + $"for {broken.Name}");
        }

        nlp.Evaluate();
        double objective = run.Objective / nlp.Problem.ObjectiveScale, reference = Accuracy.Reference(objective);
        double error = Math.Max(GridAudit.Errors(nlp).Sum(), Math.Abs(objective - nlp.Objective)) / reference;
        if (!StepCheck.Holds(nlp, run, tolerance, cancellation))
            throw Failed($"its fixed grid of {nlp.Mesh.Intervals} intervals misses what the controls would do");
        return error <= tolerance
            ? new Solution(nlp, run, iterations, fall / reference, error)
            : throw Failed($"its fixed grid of {nlp.Mesh.Intervals} intervals leaves an error of {Numbers.Text(error, 2)}");
    }

    private static NoAnswerException Failed(string cause) =>
        new(NoAnswerReason.NotConverged, $"The textbook sweep failed: {cause}. Leave out --method to use the safeguarded sweep.");
}
