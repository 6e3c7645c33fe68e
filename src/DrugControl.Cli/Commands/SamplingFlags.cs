using System.CommandLine;
using DrugControl.Analysis;
using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Cli.Commands;

/// <summary>The options of <c>analyze</c> for Latin hypercube sampling. Any of them turns it on.</summary>
internal sealed class SamplingFlags
{
    private const int FewestSamples = 10, MostSamples = 200_000;

    private readonly Option<int?> samples =
        new("--samples") { Description = "Latin hypercube samples for PRCC [default: 1000]", HelpName = "N" };
    private readonly Option<string> outcome = new("--outcome")
    {
        Description = "What to sample: r0 (default), burden, cost, objective, peak_prevalence, new_users, total_deaths, or a "
            + "formula at the horizon",
        HelpName = "WHAT",
    };

    private readonly Option<string> spread =
        new("--spread") { Description = "Vary every parameter by this percentage, not over its range", HelpName = "PERCENT" };
    private readonly Option<string> hold = new("--hold") { Description = "Parameters not to vary", HelpName = "NAME,..." };
    private readonly Option<int?> seed = Flags.Seed("The seed of the samples");

    public SamplingFlags(Command command) => command.AddOptions(All);

    private Option[] All => [samples, outcome, spread, hold, seed];

    public bool IsWanted(ParseResult parsed) => parsed.FirstGiven(All) is not null;

    public GlobalSensitivity? Sample(ParseResult parsed, ModelAnalysis analysis, Terminal terminal)
    {
        var options = new SamplingOptions(
            parsed.GetValue(samples) ?? SamplingOptions.DefaultSamples, parsed.GetValue(seed) ?? Flags.DefaultSeed, Spread(parsed))
        {
            Held = FlagText.Items(parsed.GetValue(hold)),
        };
        if (options.Samples is < FewestSamples or > MostSamples)
            throw new InputException(
                $"--samples cannot be {Numbers.Text(options.Samples)}.", $"Give from {FewestSamples} to {MostSamples}.");
        IReadOnlyList<string> parameters = analysis.Model.Model.ParameterNames;
        if (options.Held.Except(parameters).FirstOrDefault() is { } unknown)
            throw Analyzer.Unknown("parameter", unknown, parameters);

        terminal.Progress("Sampling...");
        try
        {
            var sensitivity = GlobalSensitivity.Of(analysis.Model, Chosen(parsed.GetValue(outcome), analysis), options, terminal.Interrupt);
            if (sensitivity is null)
                terminal.Warn("Nothing was sampled, since no parameter is free to vary.");
            return sensitivity;
        }
        catch (NoAnswerException failure) when (!IsWanted(parsed))
        {
            // Sampling only came with the figures, and the others are still of use.
            terminal.Warn(failure.Message);
            return null;
        }
    }

    private static SampledOutcome Chosen(string? text, ModelAnalysis analysis)
    {
        FrozenModel model = analysis.Model;
        text ??= analysis.R0 is not null ? SampledOutcome.ReproductionName
            : model.Model.Find(Indicator.Prevalence) is not null ? Indicator.Prevalence
            : model.Scenario.Objective.Burden.IsZero ? model.Model.StateNames[^1] : "burden";
        bool IsKnown(string name) => model.PositionOf(name) >= 0 || model.IndexOf(name) >= 0 || model.Model.Find(name) is not null;
        if (text == SampledOutcome.ReproductionName || (text == "R0" && !IsKnown(text)))
        {
            return analysis.R0 is not null ? SampledOutcome.Reproduction(analysis)
                : throw new InputException($"There is no R0 to sample. {analysis.WhyNoR0}", "Choose another --outcome, such as burden.");
        }

        if (SampledOutcome.RunNames(model.Model).Contains(text))
            return SampledOutcome.OfWholeRun(model, text);
        Expr formula = Parse(text);
        return formula.Symbols().FirstOrDefault(name => !IsKnown(name)) is not { } unknown ? SampledOutcome.AtHorizon(model, text, formula)
            : throw new InputException(
            $"--outcome names '{unknown}', which the model does not have.",
            $"Use r0, {string.Join(", ", SampledOutcome.RunNames(model.Model))}, or a formula of the model's own names.");
    }

    private static Expr Parse(string text)
    {
        try
        {
            return ExpressionParser.Parse(text);
        }
        catch (FormulaException fault)
        {
            throw new InputException($"--outcome cannot use '{text}'. {fault.Message}", fault.Mend);
        }
    }

    private double? Spread(ParseResult parsed) =>
        parsed.GetValue(spread) is not { } text ? null
        : FlagText.Number(text.TrimEnd('%')) is > 0 and < 100 and var percent ? percent / 100
        : throw new InputException($"--spread cannot be '{text}'.", "Give a percentage above 0 and below 100, such as 10.");
}
