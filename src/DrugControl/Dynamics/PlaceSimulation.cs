using System.Runtime.CompilerServices;
using DrugControl.Dynamics.Steps;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Dynamics;

/// <summary>Integrates one place under one policy, and records its <see cref="Dynamics.Run"/>. Used once.</summary>
internal sealed class PlaceSimulation
{
    private const int SamplesOverHorizon = 200, SamplesPerCell = 2;

    // With more regions than the first, each gets only the second, or their time courses would fill the memory.
    private const int ManyRegions = 500, SamplesAmongMany = 40;

    // A piece is sampled evenly unless the timeline's cells are shorter than this share of it.
    private const double EvenShare = 1.0 / 16;

    // A parabola finds the peak of a term in t to 1e-6 over this share of a cell.
    private const int WatchesPerStep = 16;

    private readonly RunKernels kernels;
    private readonly Scenario scenario;
    private readonly Place place;
    private readonly Policy policy;
    private readonly Timeline timeline, sampled;
    private readonly AdaptiveIntegrator integrator;
    private readonly ExtremeWatch watch;
    private readonly int n, m;
    private readonly double discountRate;
    private readonly double[] values, inputs, midway, startProbes, middleProbes, probes;

    // Each sample holds the compartments, the controls and t, then the indicators, then each constraint's recent excess.
    private readonly List<double[]> samples = [];
    private PolicyPiece piece;

    /// <summary>Places whose runs are to be added up pass one <paramref name="shared"/> timeline, so that they report the same times.</summary>
    public PlaceSimulation(RunKernels kernels, Place place, Policy policy, CancellationToken cancellation, Timeline? shared = null)
    {
        timeline = kernels.System.TimelineOf(place);
        sampled = shared ?? timeline;
        (this.kernels, this.place, this.policy) = (kernels, place, policy);
        scenario = kernels.System.Scenario;
        (n, m, discountRate) = (kernels.System.StateCount, kernels.System.ControlCount, scenario.DiscountRate);
        (values, inputs, midway) = (new double[kernels.Rates.OutputCount], new double[kernels.Rates.InputCount], new double[n]);
        int probeCount = kernels.Probes.OutputCount;
        (startProbes, middleProbes, probes) = (new double[probeCount], new double[probeCount], new double[probeCount]);
        place.Initial.CopyTo(values, 0);
        piece = policy.Pieces[0];
        watch = new ExtremeWatch(kernels);
        integrator = new AdaptiveIntegrator(Rates, n, values.Length - n, scenario.Horizon + scenario.FollowUp)
        {
            Timeline = timeline,
            Emptying = kernels.System.Emptying.Compartments,
            Observer = Observe,
            Cancellation = cancellation,
        };
    }

    private bool IsFunded => piece.Period < scenario.Periods;

    /// <summary>The stretches of a piece, or of the follow-up, within each of which a run's entries are evenly spaced.</summary>
    public static List<EvenSteps> Stretches(Timeline timeline, double from, double to) => timeline.Steps(from, to, EvenShare * (to - from));

    /// <summary><paramref name="jumps"/> says at the start of which pieces the time is repeated; by default, where this policy jumps.</summary>
    public Run Run(bool[]? jumps = null)
    {
        var accounts = new Accounts(kernels, policy);
        for (int i = 0; i < policy.Pieces.Count; i++)
        {
            Follow(policy.Pieces[i], i == 0 || (jumps?[i] ?? policy.Pieces[i].JumpsFrom(policy.Pieces[i - 1])));
            accounts.Book(piece, values);
        }

        var limits = new LimitStatus[kernels.System.Constraints.Count];
        for (int c = 0; c < limits.Length; c++)
            limits[c] = watch.Status(c, probes, values, place.Name);

        double end = scenario.Horizon + scenario.FollowUp;
        if (scenario.FollowUp > 0)
        {
            Follow(new PolicyPiece(scenario.Periods, scenario.Horizon, end, new double[m], new double[m]), true);
            accounts.Book(piece, values);
        }

        double finalBurden = probes[kernels.FinalBurden];
        if (!double.IsFinite(finalBurden))
            throw Diverged(end, "final_burden is not a number");
        int reported = n + m + 1, excesses = reported + kernels.Indicators.Count;
        var run = new Run
        {
            Time = Column(n + m),
            States = Columns(scenario.Model.StateNames, 0),
            Controls = Columns(scenario.ControlNames, n),
            Indicators = Columns(kernels.Indicators, reported),
            PathExcess = [.. kernels.System.Constraints.Select((c, i) => c.Kind == ConstraintKind.Always ? Column(excesses + i) : null)],
            Burden = values[kernels.DiscountedBurden] + (scenario.DiscountFactor(end) * finalBurden),
            UndiscountedBurden = values[kernels.Burden] + finalBurden,
            PeakPrevalence = watch.PeakPrevalence,
            NewUsers = kernels.Indicators.Contains(Indicator.Incidence) ? values[kernels.Incidence] : null,
            Deaths = kernels.Indicators.Contains(Indicator.Deaths) ? values[kernels.Deaths] : null,
            Limits = limits,
            WorstExcessByPeriod = watch.WorstByPeriod,
            Policies = [policy],
        };
        return accounts.Close(run, values);
    }

    private void Follow(PolicyPiece next, bool sampleStart)
    {
        piece = next;
        inputs[n + m + 2] = IsFunded ? 1 : 0;
        foreach (EvenSteps stretch in Stretches(sampled, piece.From, piece.To))
        {
            if (stretch.StartsWithJump || (sampleStart && stretch.From == piece.From))
                Sample(stretch.From, stretch);
            int wanted = scenario.Regions.Count > ManyRegions ? SamplesAmongMany : SamplesOverHorizon;
            double spaced = Math.Ceiling((wanted * stretch.Length / Math.Max(piece.To, scenario.Horizon)) - Rounding.Slack);
            EvenSteps entries =
                stretch with { Count = Math.Max((int)Math.Max(1, spaced), stretch.Cells > 1 ? SamplesPerCell * stretch.Cells : 1) };
            for (int i = 0; i < entries.Count; i++)
            {
                if (integrator.Advance(values, entries.Node(i), entries.Node(i + 1)) is { } failure)
                    throw Explain(failure);
                Sample(entries.Node(i + 1), stretch);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetInputs(double elapsed, double[] state)
    {
        for (int i = 0; i < n; i++)
            inputs[i] = state[i];
        double share = (elapsed - piece.From) / (piece.To - piece.From);
        for (int j = 0; j < m; j++)
            inputs[n + j] = share >= 1 ? piece.End[j] : piece.Start[j] + (share * (piece.End[j] - piece.Start[j]));
        inputs[n + m] = scenario.StartTime + elapsed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rates(double elapsed, double[] state, double[] rates)
    {
        SetInputs(elapsed, state);
        inputs[n + m + 1] = discountRate == 0 ? 1 : Math.Exp(-discountRate * elapsed);
        kernels.Rates.Evaluate(inputs, place.Parameters, rates);
    }

    /// <summary>The formulas see the time <paramref name="inside"/>, which is on the right side of any jump.</summary>
    private void Probe(double elapsed, double inside, double[] state, double[] into)
    {
        SetInputs(elapsed, state);
        inputs[n + m] = scenario.StartTime + inside;
        kernels.Probes.Evaluate(inputs, place.Parameters, into);
    }

    private void Observe(double from, double to, double[] before, double[] ratesBefore, double[] after, double[] ratesAfter)
    {
        int parts = kernels.WatchesTime ? WatchesPerStep : 1;
        Probe(from, integrator.Inside(from), before, startProbes);
        for (int part = 1; part <= parts; part++)
        {
            ProbeAt((part - 0.5) / parts, middleProbes);
            ProbeAt((double)part / parts, probes);
            watch.See(startProbes, middleProbes, probes, piece.Period, (from + to) / 2);
            probes.CopyTo(startProbes, 0);
        }

        // On the cubic Hermite interpolant of the step.
        void ProbeAt(double share, double[] into)
        {
            double h = to - from, rest = 1 - share, time = share == 1 ? to : from + (share * h);
            for (int i = 0; i < n && share < 1; i++)
            {
                double rise = after[i] - before[i];
                midway[i] = before[i] + (share * rise)
                    + (share * rest * ((rest * ((h * ratesBefore[i]) - rise)) - (share * ((h * ratesAfter[i]) - rise))));
            }

            Probe(time, integrator.Inside(time), share < 1 ? midway : after, into);
        }
    }

    private void Sample(double elapsed, EvenSteps stretch)
    {
        Probe(elapsed, timeline.Inside(elapsed, stretch.From, stretch.To), values, probes);
        int reported = n + m + 1, indicators = kernels.Indicators.Count, constraints = kernels.System.Constraints.Count;
        var sample = new double[reported + indicators + constraints];
        Array.Copy(inputs, sample, n + m);
        if (scenario.Grants is not null)
            Array.Copy(probes, probes.Length - m, sample, n, m);
        sample[n + m] = scenario.StartTime + elapsed;
        Array.Copy(probes, 0, sample, reported, indicators);
        for (int c = 0; c < constraints; c++)
            sample[reported + indicators + c] = watch.TakeRecent(c);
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
