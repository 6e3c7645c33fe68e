using DrugControl.Control;
using DrugControl.Control.Solvers;
using DrugControl.Control.Starts;
using DrugControl.Control.Sweeps;
using DrugControl.Input;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Control;

public class SweepTests
{
    [Fact]
    public void The_adjoint_gradient_agrees_with_finite_differences() => RandomModels.ForAll(12, random =>
    {
        (Transcription nlp, double[] at) = RandomPoint(random);
        double[] gradient = Gradient(nlp, at, null);

        for (int i = 0; i < at.Length; i++)
        {
            double[] direction = [.. at.Select((_, k) => k == i ? 1.0 : 0)];
            double difference = (Lagrangian(nlp, Moved(at, direction, 1e-5)) - Lagrangian(nlp, Moved(at, direction, -1e-5))) / 2e-5;
            Near.Equal(difference, gradient[i], 1e-6, floor: gradient.Max(Math.Abs));
        }
    });

    [Fact]
    public void The_Riccati_step_solves_the_Newton_equations_by_finite_differences() => RandomModels.ForAll(12, random =>
    {
        (Transcription nlp, double[] at) = RandomPoint(random);
        var system = new NewtonSystem(nlp);
        double[] gradient = Gradient(nlp, at, system.Places), diagonal = [.. at.Select(_ => 5 + random.NextDouble())];
        double[] softness = [.. nlp.Rows.Select(_ => 0.1 + random.NextDouble())], gaps = [.. nlp.Rows.Select(_ => random.NextDouble() - 0.5)];
        double[] step = new double[at.Length], change = new double[gaps.Length], multipliers = [.. nlp.Multipliers];

        Assert.True(system.Factor(diagonal, softness, 0));
        system.Solve(gradient, gaps, step, change);

        (double[] up, double[] rowsUp) = Along(1e-5);
        (double[] down, double[] rowsDown) = Along(-1e-5);
        Assert.Equal(0, system.Shift);
        for (int i = 0; i < at.Length; i++)
            Near.Equal(-gradient[i], ((up[i] - down[i]) / 2e-5) + (diagonal[i] * step[i]), 1e-6, floor: 1);
        for (int row = 0; row < gaps.Length; row++)
            Near.Equal(-gaps[row], ((rowsUp[row] - rowsDown[row]) / 2e-5) - (softness[row] * change[row]), 1e-6, floor: 1);

        (double[] Gradient, double[] Rows) Along(double length)
        {
            Moved(multipliers, change, length).CopyTo(nlp.Multipliers, 0);
            return (Gradient(nlp, Moved(at, step, length), null), [.. nlp.Rows]);
        }
    });

    [Theory]
    [InlineData("light-heavy")]
    [InlineData("secret-public")]
    [InlineData("least-money")]
    [InlineData("cheap-controls")]
    public void The_accelerated_sweep_and_the_barrier_method_agree(string name)
    {
        Transcription first = Begin(), second = Begin();
        var accuracy = new Accuracy(1e-8, 1e-9);

        Assert.True(new AcceleratedSweep(first).Solve(isCold: true, accuracy, default));
        Assert.True(new BarrierMethod(second, 1e4).Solve(BarrierMethod.ColdBarrier, accuracy, default));

        Near.Equal(second.Objective, first.Objective, 1e-7);

        Transcription Begin()
        {
            var problem = new ControlProblem(Problems.Edited(name), new OptimizeOptions());
            return StartingPoint.On(problem, problem.UniformMesh(20), Start.Usual, 1e-6, 0);
        }
    }

    [Fact]
    public void A_loose_tolerance_on_the_objective_still_keeps_the_rows()
    {
        var solver = new MeshSolver(new ControlProblem(Problems.Edited("light-heavy"), new OptimizeOptions()), 30, 1e-4, Start.Usual, default);

        Assert.True(solver.Solve());
        Assert.False(solver.IsBreached);
    }

    private static (Transcription Nlp, double[] At) RandomPoint(Random random)
    {
        string regions = random.Next(2) == 0 ? "" : "\nregions: {A: {X0: 70, max_budget: 90}, B: {X1: 300}}";
        var options = new OptimizeOptions { PerPeriod = random.Next(3) == 0 };
        var problem = new ControlProblem(ScenarioFile.Parse(RandomModels.ClosedScenario(random) + regions), options);
        Transcription nlp = StartingPoint.On(problem, problem.UniformMesh(6), Start.Usual, 1e-4, 0);
        for (int row = 0; row < nlp.Rows.Length; row++)
            nlp.Multipliers[row] = random.NextDouble();
        return (nlp, [.. nlp.Slots.Select(_ => 0.1 + (0.8 * random.NextDouble()))]);
    }

    private static double[] Moved(double[] at, double[] direction, double length) => [.. at.Zip(direction, (a, d) => a + (length * d))];

    private static double Lagrangian(Transcription nlp, double[] at)
    {
        nlp.SetVariables(at);
        nlp.Evaluate();
        return nlp.Objective + nlp.Rows.Zip(nlp.Multipliers, (row, multiplier) => row * multiplier).Sum();
    }

    private static double[] Gradient(Transcription nlp, double[] at, Riccati[] secondOrder)
    {
        var gradient = new double[at.Length];
        Lagrangian(nlp, at);
        nlp.Differentiate(nlp.Problem.Weights, gradient, secondOrder);
        return gradient;
    }
}
