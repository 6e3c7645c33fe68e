using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Calibration;

/// <summary>Builds the scenario that goes on from a fit.</summary>
internal sealed class CarryForward
{
    private const int Digits = 8, RecordDigits = 6;

    // A spread below this share of the standard error is set by the bounds, rather than by the data.
    private const double Narrowed = 0.8;

    private readonly Fit fit;
    private readonly Scenario scenario;
    private readonly JointSpread joint;
    private readonly CarriedShape shape;

    public CarryForward(Fit fit, CancellationToken cancellation)
    {
        (this.fit, scenario) = (fit, fit.Scenario);
        joint = new JointSpread(fit, cancellation);
        shape = CarriedShape.Choose(fit, joint);
    }

    private Timetable Timetable => fit.Predictor.Timetable;

    private string Source
    {
        get
        {
            double[] times = [.. Timetable.Rows.Select(row => row.Observation.Time).Order()];
            string span = FormattableString.Invariant($"{times[0]:0.###} to {times[^1]:0.###}");
            return $"Fitted to {Path.GetFileName(scenario.Calibration!.DataPath)}, {(scenario.StartYear is null ? "t = " : "")}{span}";
        }
    }

    public Scenario Build()
    {
        Model old = scenario.Model;
        Parameter[] starts = Starts();
        Compartment[] compartments = [.. old.Compartments.Zip(starts, (c, start) =>
            c with { Initial = start.Distribution is null ? start.Value : Expr.Symbol(start.Name) })];
        HashSet<string> spent = SpentParameters();
        Parameter[] parameters =
            [.. old.Parameters.Where(p => !spent.Contains(p.Name)).Select(Refitted), .. starts.Where(start => start.Distribution is not null)];
        return scenario with
        {
            Model = new Model(compartments, old.Definitions, old.Flows, old.Equations, old.Inputs)
            {
                Name = old.Name,
                Title = old.Title,
                Source = old.Source,
                TimeUnit = old.TimeUnit,
                Reproduction = old.Reproduction,
                Parameters = parameters,
            },
            StartYear = scenario.StartYear is null ? null : Timetable.End,
            StartTime = Numbers.Round(scenario.StartTime + Timetable.Span, 14),
            Correlations = Correlations(parameters, starts),
            Calibration = null,
            PastFit = Record(),
        };
    }

    private Parameter Refitted(Parameter parameter)
    {
        if (fit.Values.Index().FirstOrDefault(entry => entry.Item.Name == parameter.Name) is not (int k, { } fitted))
            return parameter;
        (_, double low, double high) = fitted.Bounds;
        double value = Math.Clamp(Numbers.Round(fitted.Value, Digits), low, high);
        return parameter with
        {
            Value = value,
            Source = Source,
            IsAssumed = !fitted.IsIdentified || fitted.IsVague || fitted.IsOnBound,
            Distribution = shape.Of(joint, k, value, low, high),
        };
    }

    /// <summary>A parameter for each compartment's size where the data end.</summary>
    private Parameter[] Starts()
    {
        Model model = scenario.Model;
        double[] end = fit.Search.Best.Prediction.End;
        HashSet<string> taken =
        [
            .. model.StateNames, .. model.ParameterNames, .. scenario.ControlNames, .. model.Definitions.Select(d => d.Name),
            .. model.Flows.Select(f => f.Name), .. model.Inputs.Select(input => input.Name),
        ];
        return [.. model.Compartments.Select(Start)];

        Parameter Start(Compartment compartment, int i)
        {
            double least = model.Equations.ContainsKey(compartment.Name) ? double.NegativeInfinity : 0;
            if (end[i] < least - (Rounding.Slack * end.Max(Math.Abs)))
            {
                throw new NoAnswerException(
                    NoAnswerReason.Infeasible,
                    $"The fitted model ends with {Numbers.Text(end[i])} people in '{compartment.Name}', so no plan can start there.");
            }

            double size = Numbers.Round(Math.Max(least, end[i]), Digits), sd = joint.StandardDeviation(joint.Predictor.Unknowns.Count + i);

            // A state typed as an equation may be negative, but one that is well above 0 is most likely a count of people.
            double low = size > 2 * sd ? 0 : least;
            return new Parameter(Unused(compartment.Name + "_start"), $"Starting size: {compartment.Label}", size)
            {
                Source = Source,
                IsAssumed = false,
                Distribution = shape.Of(joint, joint.Predictor.Unknowns.Count + i, size, low, double.PositiveInfinity),
            };
        }

        string Unused(string name) => taken.Add(name) ? name : Unused(name + "_");
    }

    /// <summary>Parameters that served only the old starting sizes or the observations.</summary>
    private HashSet<string> SpentParameters()
    {
        (Model model, Objective objective) = (scenario.Model, scenario.Objective);
        Expr[] past = [.. model.Compartments.Select(c => c.Initial), .. fit.Predictor.Series.SelectMany(s => new[] { s.Stock, s.Total })];
        Expr[] lasting =
        [
            .. model.Rates, .. model.Definitions.Select(d => d.Formula), .. model.Flows.Select(f => f.Rate),
            .. model.Reproduction?.NewUse.Values ?? [],
            objective.Burden, objective.FinalBurden, objective.OtherCost,
            .. scenario.Programmes.SelectMany(p => new[] { p.Cost, p.Reach ?? Expr.Zero }),
            .. scenario.Constraints.SelectMany(c => new[] { c.Left, c.Right }),
        ];
        return [.. past.SelectMany(formula => formula.Symbols()).Except(lasting.SelectMany(formula => formula.Symbols()))];
    }

    private List<Correlation> Correlations(Parameter[] parameters, Parameter[] starts)
    {
        HashSet<string> uncertain = [.. parameters.Where(p => p.Distribution is not null).Select(p => p.Name)];
        IEnumerable<string> quantities = joint.Predictor.Unknowns.Select(unknown => unknown.Name).Concat(starts.Select(start => start.Name));
        return
        [
            .. scenario.Correlations.Where(c => IsKept(c.First) && IsKept(c.Second)),
            .. joint.Correlations([.. quantities.Select(name => uncertain.Contains(name) ? name : null)]),
        ];

        bool IsKept(string name) => uncertain.Contains(name) && !fit.Fitted.ContainsKey(name);
    }

    private PastFit Record()
    {
        List<string> warnings = [.. fit.Warnings];
        string[] narrowed = [.. fit.Values
            .Where((value, k) => !value.IsOnBound && joint.StandardDeviation(k) < Narrowed * fit.Widening * value.StandardError)
            .Select(value => value.Name)];
        if (narrowed.Length > 0)
        {
            warnings.Add($"The uncertainty that is carried forward for {Wording.List(narrowed)} is narrower than the data alone allow, "
                + "since the bounds are taken as known. Intervals are too narrow if they are not.");
        }

        if (shape.AreRough(fit))
        {
            warnings.Add("The uncertainty that is carried forward is rough: it is a linear approximation, and its draws fit the data "
                + "markedly worse than the best values do. Intervals may be too wide or off centre.");
        }

        IEnumerable<FittedSeries> series = fit.Series.Select(one => one with
        {
            Points = [.. one.Points.Select(p => p with
            {
                Observed = p.Between is null ? p.Observed : Numbers.Round(p.Observed, RecordDigits),
                Error = Numbers.Round(p.Error, RecordDigits),
                Modelled = Numbers.Round(p.Modelled, RecordDigits),
            })],
        });
        return new PastFit([.. series], Numbers.Round(fit.ChiSquare, RecordDigits), fit.DegreesOfFreedom, warnings);
    }
}
