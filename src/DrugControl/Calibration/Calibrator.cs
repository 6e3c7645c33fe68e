using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Calibration;

/// <summary>Fits a scenario's model to the data under its <c>calibration</c> key, and carries the fit forward.</summary>
public static class Calibrator
{
    /// <summary>Finds the likeliest values within the bounds, with every control at 0.</summary>
    /// <exception cref="InputException">The scenario has no data to fit, or an option is out of range.</exception>
    /// <exception cref="NoAnswerException">The fit did not converge, or the model cannot be run through the data.</exception>
    public static Fit Calibrate(Scenario scenario, CalibrateOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        options ??= new CalibrateOptions();
        CalibrationSetup setup = scenario.Calibration ?? throw NothingToFit(scenario);
        if (options.Starts is < 1 or > CalibrateOptions.MostStarts)
            throw new InputException(
                $"There cannot be {Numbers.Text(options.Starts)} starts.", $"Give from 1 to {CalibrateOptions.MostStarts}.");
        if (setup.Fit.FirstOrDefault(bounds => !(bounds.High - bounds.Low is > 0 and < 1e100)) is { } odd)
            throw new InputException(
                $"'{odd.Name}' cannot be fitted between these bounds.", "Give two different values that it could really take.");

        double heldFrom = HoldOut.FirstTime(setup, options.HoldOut);
        Fit fit = FitOf(HoldOut.Only(setup, time => time < heldFrom), Guess(scenario, setup));
        for (int round = 0; round < Overdispersion.MostRounds && Overdispersion.Revised(fit) is { } revised; round++)
            fit = FitOf(revised, fit.Point);
        if (options.HoldOut > 0)
            fit.HoldOut = HoldOut.Score(fit, options.HoldOut, cancellation);
        return fit;

        Fit FitOf(ObservedSeries[] series, double[] guess)
        {
            var predictor = new Predictor(scenario, series, setup.Fit, cancellation);
            return new Fit(scenario, predictor, MultiStart.Search(predictor, guess, options, cancellation));
        }
    }

    /// <summary>
    /// The scenario that starts where the fitted data end, with the fitted values, the state reached, and their joint
    /// uncertainty. Its horizon, costs, budgets and rules are those of the scenario that was fitted.
    /// </summary>
    /// <exception cref="InputException">The scenario has regions.</exception>
    /// <exception cref="NoAnswerException">The fitted model ends with a negative number of people.</exception>
    public static Scenario CarryForward(Fit fit, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        CheckCanCarryForward(fit.Scenario, fit.HoldOut?.Times ?? 0);
        return new CarryForward(fit, cancellation).Build();
    }

    internal static void CheckCanCarryForward(Scenario scenario, int holdOut)
    {
        if (holdOut > 0)
            throw new InputException(
                "A fit that leaves out the latest data is a test, and no start for a plan.", "Use --hold-out and --out in separate runs.");
        if (scenario.Regions.Count > 0)
        {
            throw new InputException(
                "A fit is of one place, so it does not give each region's state where the data end.",
                "Fit without 'regions', then add them to the new scenario with their sizes at its start.");
        }
    }

    private static double[] Guess(Scenario scenario, CalibrationSetup setup)
    {
        Dictionary<string, double> values = Place.Of(scenario.Model, "", new Dictionary<string, double>()).ValuesAtStart(scenario);
        return [.. setup.Fit.Select(bounds => double.IsFinite(values[bounds.Name]) ? values[bounds.Name] : bounds.Low)];
    }

    private static InputException NothingToFit(Scenario scenario) => new(
        $"{Wording.Quote(scenario.Name)} has no 'calibration', so there is nothing to fit.",
        scenario.PastFit is not null ? "It goes on from an earlier fit: calibrate the scenario that it was written from."
        : "Add, for example, calibration: {data: deaths.csv, time: year, series: {deaths: {total: deaths, error: 10%}}, "
                + "fit: {beta: [0.1, 2]}}.");
}
