using System.Runtime.CompilerServices;
using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>Integrates one place under one policy, and records its <see cref="Dynamics.Run"/>. Used once.</summary>
internal sealed class PlaceSimulation
{
    private const int SamplesOverHorizon = 200;

    private readonly RunKernels kernels;
    private readonly Scenario scenario;
    private readonly Place place;
    private readonly Policy policy;
    private readonly AdaptiveIntegrator integrator;
    private readonly ExtremeWatch watch;
    private readonly int n, m;
    private readonly double discountRate;
    private readonly double[] values, inputs, midway, startProbes, middleProbes, probes;

    // Each sample holds the kernels' inputs, then the indicators, then each constraint's recent excess.
    private readonly List<double[]> samples = [];
    private PolicyPiece piece;

    public PlaceSimulation(RunKernels kernels, Place place, Policy policy, CancellationToken cancellation)
    {
        (this.kernels, this.place, this.policy) = (kernels, place, policy);
        scenario = kernels.System.Scenario;
        (n, m, discountRate) = (kernels.System.StateCount, kernels.System.ControlCount, scenario.DiscountRate);
        (values, inputs, midway) = (new double[kernels.Rates.OutputCount], new double[n + m + 1], new double[n]);
        int probeCount = kernels.Probes.OutputCount;
        (startProbes, middleProbes, probes) = (new double[probeCount], new double[probeCount], new double[probeCount]);
        place.Initial.CopyTo(values, 0);
        piece = policy.Pieces[0];
        watch = new ExtremeWatch(kernels);
        integrator = new AdaptiveIntegrator(Rates, n, values.Length - n, scenario.Horizon + scenario.FollowUp)
        {
            Observer = Observe,
            Cancellation = cancellation,
        };
    }

    private bool IsFunded => piece.Period < scenario.Periods;

    /// <summary>How many evenly spaced entries a run has for one piece of its policy, or for the follow-up.</summary>
    public static int SampleCount(Scenario scenario, double from, double to) =>
        Math.Max(1, (int)Math.Ceiling((SamplesOverHorizon * (to - from) / Math.Max(to, scenario.Horizon)) - 1e-9));

    /// <summary><paramref name="jumps"/> says at the start of which pieces the time is repeated.</summary>
    public Run Run(bool[] jumps)
    {
        double[][] spend = Table(m, scenario.Periods), reach = Table(m, scenario.Periods);
        for (int i = 0; i < policy.Pieces.Count; i++)
        {
            Follow(policy.Pieces[i], i == 0 || jumps[i]);
            for (int j = 0; j < m; j++)
            {
                spend[j][piece.Period] += Take(kernels.Costs + j);
                reach[j][piece.Period] += Take(kernels.Reach + j);
            }
        }

        var limits = new LimitStatus[kernels.System.Constraints.Count];
        for (int c = 0; c < limits.Length; c++)
            limits[c] = watch.Status(c, probes, values, place.Name);

        double end = scenario.Horizon + scenario.FollowUp;
        if (scenario.FollowUp > 0)
            Follow(new PolicyPiece(scenario.Periods, scenario.Horizon, end, new double[m], new double[m]), true);

        double finalBurden = probes[kernels.FinalBurden];
        if (!double.IsFinite(finalBurden))
            throw Diverged(end, "final_burden is not a number");
        double burden = values[kernels.DiscountedBurden] + (scenario.DiscountFactor(end) * finalBurden);
        double cost = values[kernels.DiscountedCost] + PaySetup(spend);
        var byPeriod = new double[scenario.Periods];
        foreach (double[] row in spend)
            RunSum.AddTo(byPeriod, row);

        int excesses = inputs.Length + kernels.Indicators.Count;
        return new Run
        {
            Time = Column(n + m),
            States = Columns(scenario.Model.StateNames, 0),
            Controls = Columns(scenario.ControlNames, n),
            Indicators = Columns(kernels.Indicators, inputs.Length),
            PathExcess = [.. kernels.System.Constraints.Select((c, i) => c.Kind == ConstraintKind.Always ? Column(excesses + i) : null)],
            Burden = burden,
            Cost = cost,
            Objective = scenario.Objective.Of(burden, cost),
            UndiscountedBurden = values[kernels.Burden] + finalBurden,
            UndiscountedCost = values[kernels.OtherCost] + byPeriod.Sum(),
            SpendByPeriod = byPeriod,
            SpendByControl = ByProgramme(spend, _ => true),
            ReachByControl = ByProgramme(reach, programme => programme.Reach is not null),
            PeakPrevalence = watch.PeakPrevalence,
            NewUsers = kernels.Indicators.Contains(Indicator.Incidence) ? values[kernels.Incidence] : null,
            Deaths = kernels.Indicators.Contains(Indicator.Deaths) ? values[kernels.Deaths] : null,
            Limits = limits,
            Policies = [policy],
        };
    }

    private static double[][] Table(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    private void Follow(PolicyPiece next, bool sampleStart)
    {
        piece = next;
        if (sampleStart)
            Sample(piece.From);
        int count = SampleCount(scenario, piece.From, piece.To);
        double from = piece.From;
        for (int i = 1; i <= count; i++)
        {
            double to = i == count ? piece.To : piece.From + ((piece.To - piece.From) * i / count);
            if (integrator.Advance(values, from, to) is { } failure)
                throw Explain(failure);
            Sample(from = to);
        }
    }

    private double Take(int integral)
    {
        double amount = values[integral];
        values[integral] = 0;
        return amount;
    }

    /// <summary>Adds set-up costs to the spending, and returns their discounted sum.</summary>
    private double PaySetup(double[][] spend)
    {
        double discounted = 0;
        for (int j = 0; j < m; j++)
        {
            for (int k = 0; policy.Schedule[j] is { } levels && k < scenario.Periods; k++)
            {
                double due = scenario.Programmes[j].SetupDue(levels, k);
                spend[j][k] += due;
                discounted += due * scenario.DiscountFactor(scenario.PeriodStart(k));
            }
        }

        return discounted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetInputs(double elapsed, double[] state)
    {
        Array.Copy(state, inputs, n);
        double share = (elapsed - piece.From) / (piece.To - piece.From);
        for (int j = 0; j < m; j++)
            inputs[n + j] = share >= 1 ? piece.End[j] : piece.Start[j] + (share * (piece.End[j] - piece.Start[j]));
        inputs[n + m] = scenario.StartTime + elapsed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rates(double elapsed, double[] state, double[] rates)
    {
        SetInputs(elapsed, state);
        kernels.Rates.Evaluate(inputs, place.Parameters, rates);
        if (!IsFunded)
            Array.Clear(rates, kernels.Costs, rates.Length - kernels.Costs);
        double cost = rates[kernels.OtherCost], discount = Math.Exp(-discountRate * elapsed);
        for (int j = 0; j < m; j++)
            cost += rates[kernels.Costs + j];
        if (!double.IsFinite(cost))
            cost = 0; // The part that is undefined stops the run, and gets the blame.
        rates[kernels.DiscountedBurden] = discount * rates[kernels.Burden];
        rates[kernels.DiscountedCost] = discount * cost;
    }

    private void Probe(double elapsed, double[] state, double[] into)
    {
        SetInputs(elapsed, state);
        kernels.Probes.Evaluate(inputs, place.Parameters, into);
    }

    private void Observe(double from, double to, double[] before, double[] ratesBefore, double[] after, double[] ratesAfter)
    {
        for (int i = 0; i < n; i++)
            midway[i] = ((before[i] + after[i]) / 2) + ((to - from) * (ratesBefore[i] - ratesAfter[i]) / 8); // Cubic Hermite.
        Probe(from, before, startProbes);
        Probe((from + to) / 2, midway, middleProbes);
        Probe(to, after, probes);
        watch.See(startProbes, middleProbes, probes, IsFunded);
    }

    private void Sample(double elapsed)
    {
        Probe(elapsed, values, probes);
        int indicators = kernels.Indicators.Count, constraints = kernels.System.Constraints.Count;
        var sample = new double[inputs.Length + indicators + constraints];
        inputs.CopyTo(sample, 0);
        Array.Copy(probes, 0, sample, inputs.Length, indicators);
        for (int c = 0; c < constraints; c++)
            sample[inputs.Length + indicators + c] = watch.TakeRecent(c);
        samples.Add(sample);
    }

    private double[] Column(int index)
    {
        var column = new double[samples.Count];
        for (int i = 0; i < column.Length; i++)
            column[i] = samples[i][index];
        return column;
    }

    private Dictionary<string, IReadOnlyList<double>> Columns(IReadOnlyList<string> names, int first)
    {
        var columns = new Dictionary<string, IReadOnlyList<double>>();
        for (int i = 0; i < names.Count; i++)
            columns[names[i]] = Column(first + i);
        return columns;
    }

    private Dictionary<string, IReadOnlyList<double>> ByProgramme(double[][] rows, Func<Programme, bool> include)
    {
        var named = new Dictionary<string, IReadOnlyList<double>>();
        for (int j = 0; j < m; j++)
        {
            if (include(scenario.Programmes[j]))
                named[scenario.Programmes[j].Name] = rows[j];
        }

        return named;
    }

    private NoAnswerException Explain(IntegrationFailure failure)
    {
        string what = kernels.RateNames[failure.Component];
        return Diverged(failure.Time, failure.IsTooStiff
            ? $"{what} changes millions of times faster than the horizon is long. Slow its rates, or merge it with its neighbour"
            : failure.Component < n
                ? $"{what} is {Numbers.Text(values[failure.Component])}, and its rate is unbounded or undefined. Check its flows"
                : $"{what} is unbounded or undefined. Check it for a division by zero, or a log or root of a negative number");
    }

    private NoAnswerException Diverged(double elapsed, string cause) => new(
        NoAnswerReason.Diverged,
        $"The run diverges at t = {Numbers.Text(scenario.StartTime + elapsed)}{(place.Name.Length > 0 ? " in " + place.Name : "")}: {cause}.");
}
