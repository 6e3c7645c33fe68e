using System.Text;
using DrugControl.Modeling;
using DrugControl.Uncertainty;

namespace DrugControl.Cli.Summaries;

/// <summary>The readable form of an uncertainty report.</summary>
internal static class UncertaintySummary
{
    private const int InputsNamed = 3;

    // An interval narrower than this share of its mean is numerical error, and is not shown.
    private const double LeastWidth = 1e-7;

    public static string Of(UncertaintyReport report)
    {
        StrategyOutcomes[] rows = [.. report.Strategies.OrderBy(spread => spread.Strategy.Cost)];
        string seed = report.Seed is { } number ? FormattableString.Invariant($" (seed {number})") : "";
        var text = new StringBuilder($"Means and 95% intervals over {Numbers.Text(report.Draws - report.FailedDraws)} draws{seed}\n\n");
        text.Append(TextTable.Of(
            rows,
            row => row.Name,
            ("Cost", row => Interval(row.Cost)),
            ("Effect", row => Interval(row.Effect)),
            ("Net benefit", row => Interval(row.NetBenefit))));
        if (rows.Any(row => (row.ChanceBest ?? row.ChanceOverBudget ?? row.ChanceBreaksConstraint) is not null))
        {
            text.Append('\n').Append(TextTable.Of(
                rows,
                row => row.Name,
                ("Chance of being best", row => row.CopyOf is null ? Share(row.ChanceBest) : $"as {row.CopyOf}"),
                ("Of beating no intervention", row => Share(row.ChanceBeatsNoIntervention)),
                ("Of beating the reference", row => report.Comparison.HasOwnReference ? Share(row.Increments?.ChanceBetter) : ""),
                ("Of passing a budget", row => Share(row.ChanceOverBudget)),
                ("Of breaking a constraint", row => Share(row.ChanceBreaksConstraint))));
        }

        return text.Append('\n').AppendJoin("", Findings(report).Select(line => line + "\n")).ToString();
    }

    private static IEnumerable<string> Findings(UncertaintyReport report)
    {
        Scenario? scenario = report.Comparison.Scenario;
        double error = report.Strategies.SelectMany(spread => spread.Chances).Max(chance => chance.Value?.StandardError ?? 0);
        if (error > 0)
            yield return $"Each chance has a Monte Carlo standard error of at most {Numbers.Rounded(100 * error, 2)} percentage points.";
        if (report.BestOnAverage is { } best && report.Comparison.Recommended is { } chosen
            && best != (report.Of(chosen.Name)!.CopyOf ?? chosen.Name))
            yield return $"On average over the draws {best} is best, not {chosen.Name}.";
        if (report.Evpi is var (mean, standardError))
        {
            string amount = scenario?.Objective.Minimize == Goal.Burden
                ? $"{Numbers.Rounded(mean)} {scenario.Objective.Unit}"
                : Numbers.Money(Numbers.Round(mean, 3), scenario?.Currency ?? "", 3);
            yield return $"The expected value of perfect information is {amount} (standard error {Numbers.Rounded(standardError, 2)}).";
        }

        if (scenario is null && report.Comparison.Value is null)
            yield return "The chance of being best depends on the value of the effect: add --value, or --out for the curves.";
        if (report.Tornado is not { } tornado)
            yield break;

        string[] widest = [.. tornado.Bars.Where(bar => bar.GainAtLow != bar.GainAtHigh).Take(InputsNamed).Select(bar => bar.Parameter.Name)];
        string[] decisive =
            [.. tornado.Bars.Where(bar => bar.ChangesRecommendation).Select(bar => $"{bar.Parameter.Name} (to {bar.ChangesTo ?? "none"})")];
        if (widest.Length > 0)
            yield return $"The inputs that matter most: {string.Join(", ", widest)}.";
        yield return decisive.Length == 0
            ? "No one input changes the recommendation within its 95% interval."
            : $"Each of these can change the recommendation alone: {string.Join(", ", decisive)}.";
    }

    private static string Short(double value, int digits) => Math.Abs(Numbers.Round(value, digits)) switch
    {
        >= 1e9 and < 1e15 => Numbers.Rounded(value / 1e9, digits) + "bn",
        >= 1e6 and < 1e9 => Numbers.Rounded(value / 1e6, digits) + "m",
        _ => Numbers.Rounded(value, digits),
    };

    /// <summary>Three digits, and more where the interval is too narrow to show in three.</summary>
    private static string Interval(Estimate? estimate)
    {
        if (estimate is null)
            return "";
        double width = (estimate.High - estimate.Low) / Math.Abs(estimate.Mean);
        if (!(width > LeastWidth))
            return Short(estimate.Mean, 3);
        int digits = (int)Math.Max(3, 2 - Math.Floor(Math.Log10(width)));
        return $"{Short(estimate.Mean, digits)} ({Short(estimate.Low, digits)} to {Short(estimate.High, digits)})";
    }

    private static string Share(Chance? chance) => chance?.Share switch
    {
        null => "",
        > 0 and < 0.001 => "<0.1%",
        > 0.999 and < 1 => ">99.9%",
        { } share => FormattableString.Invariant($"{100 * share:0.0}%"),
    };
}
