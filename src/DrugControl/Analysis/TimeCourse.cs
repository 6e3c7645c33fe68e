using DrugControl.Dynamics;
using DrugControl.Dynamics.Steps;

namespace DrugControl.Analysis;

/// <summary>States at even times under constant controls, with <c>t</c> running. It stops short if it cannot be followed.</summary>
internal sealed record TimeCourse(IReadOnlyList<double> Times, IReadOnlyList<double[]> States, bool IsComplete)
{
    private const int Intervals = 200;

    // Far finer than a chart can show.
    private const double Tolerance = 1e-8;

    public static TimeCourse Of(FrozenModel model, Conditions conditions, double length, CancellationToken cancellation = default)
    {
        double[] constants = [.. conditions.Constants], state = [.. conditions.Initial], buffer = new double[2 * model.Size];
        double start = model.Scenario.StartTime;
        Timeline timeline =
            new TimeTerms(model.Scenario, model.Model.Rates, length).Along(constants.AsSpan(0, model.Place.Parameters.Length), state);
        var flow = new EmptyingFlow(model, state, Tolerance, Rates)
        {
            Integrator = (rates, watch) => new AdaptiveIntegrator(rates, model.Size, 0, length, Tolerance)
            {
                Timeline = timeline,
                Observer = watch,
                Cancellation = cancellation,
            },
        };
        List<double> times = [start];
        List<double[]> states = [conditions.Initial];
        for (int k = 1; k <= Intervals && flow.Advance(state, length * (k - 1) / Intervals, length * k / Intervals) is null; k++)
        {
            times.Add(start + (length * k / Intervals));
            states.Add([.. state]);
        }

        return new(times, states, times.Count > Intervals);

        void Rates(double elapsed, double[] values, double[] rates)
        {
            constants[^1] = start + elapsed;
            model.Rates(values, constants, buffer);
            Array.Copy(buffer, rates, rates.Length);
        }
    }
}
