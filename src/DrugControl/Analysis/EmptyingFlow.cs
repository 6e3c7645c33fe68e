using DrugControl.Dynamics;

namespace DrugControl.Analysis;

/// <summary>
/// Integrates a model in which a compartment under a root can empty in finite time, as with an outflow of <c>sqrt(U)</c>. No step is
/// short enough to follow it there, so once it is nearly empty and cannot recover it is set to 0, and the run goes on from that.
/// Nearly empty is within the run's tolerance, as a share of the most that the compartment has held.
/// </summary>
internal sealed class EmptyingFlow(FrozenModel model, double[] start, double tolerance, RateFunction rates)
{
    // An outflow is steep if, per head, it is this much faster at a size this much smaller. That takes in powers up to 0.99.
    private const double Faster = 1.05, Smaller = 1e-4;

    // A compartment empties once a cycle at most, and no run follows as many cycles as this.
    private const int MostRestarts = 100_000;

    private readonly double[] peaks = [.. start], sizes = new double[model.Size], trial = new double[model.Size];
    private readonly double[] whenEmpty = new double[model.Size], whenNearly = new double[model.Size], whenLess = new double[model.Size];
    private AdaptiveIntegrator? integrator;
    private bool isStopping;

    /// <summary>Makes an integrator of the given rates that tells the given observer of its steps.</summary>
    public required Func<RateFunction, StepObserver?, AdaptiveIntegrator> Integrator { get; init; }

    public StepObserver? Observer { get; init; }

    /// <summary>Moves the state to a later time. Returns null on success.</summary>
    public IntegrationFailure? Advance(double[] state, double from, double to)
    {
        if (model.UnderRoots.Length == 0)
            return (integrator ??= Integrator(rates, Observer)).Advance(state, from, to);
        foreach (int i in model.UnderRoots)
            peaks[i] = Math.Max(peaks[i], state[i]);
        for (int restarts = 0; ; restarts++)
        {
            IntegrationFailure? failure = (integrator ??= Integrator(Rates, Watch)).Advance(state, from, to);
            if (!isStopping)
                return failure;
            (from, isStopping, integrator) = (failure?.Time ?? to, false, null);
            foreach (int i in model.UnderRoots.Where(i => HasEmptied(from, state, i)))
                state[i] = 0;
            if (failure is null || restarts == MostRestarts)
                return failure;
        }
    }

    private void Watch(double from, double to, double[] before, double[] ratesBefore, double[] after, double[] ratesAfter)
    {
        Observer?.Invoke(from, to, before, ratesBefore, after, ratesAfter);
        foreach (int i in model.UnderRoots)
        {
            peaks[i] = Math.Max(peaks[i], after[i]);
            isStopping |= HasEmptied(to, after, i);
        }
    }

    private bool HasEmptied(double time, double[] state, int i) =>
        state[i] != 0 && state[i] <= tolerance * peaks[i] && IsTrapped(time, state, i);

    // Rates that are not numbers make the integrator give up where it stands.
    private void Rates(double time, double[] values, double[] result)
    {
        if (isStopping)
        {
            Array.Fill(result, double.NaN);
            return;
        }

        values.CopyTo(sizes, 0);
        foreach (int i in model.UnderRoots)
            sizes[i] = values[i] < 0 && IsTrapped(time, values, i) ? 0 : values[i];
        rates(time, sizes, result);

        // A trickle into an emptied compartment passes straight on through its outflows (Filippov's sliding motion).
        foreach (int i in model.UnderRoots)
        {
            if (sizes[i] != 0 || !(result[i] > 0) || !IsTrapped(time, sizes, i))
                continue;
            double share = result[i] / (whenEmpty[i] - whenNearly[i]);
            for (int k = 0; k < result.Length; k++)
                result[k] += share * (whenNearly[k] - whenEmpty[k]);
            result[i] = 0;
        }
    }

    // Whether the compartment falls when nearly empty, by an outflow that is steep, and that stops at 0.
    private bool IsTrapped(double time, double[] state, int i)
    {
        state.CopyTo(trial, 0);
        foreach (int k in model.UnderRoots)
            trial[k] = Math.Max(0, trial[k]);
        trial[i] = tolerance * peaks[i];
        rates(time, trial, whenNearly);
        if (!(whenNearly[i] < 0))
            return false;
        trial[i] *= Smaller;
        rates(time, trial, whenLess);
        trial[i] = 0;
        rates(time, trial, whenEmpty);
        return whenEmpty[i] >= 0 && whenEmpty[i] - whenLess[i] > Faster * Smaller * (whenEmpty[i] - whenNearly[i]);
    }
}
