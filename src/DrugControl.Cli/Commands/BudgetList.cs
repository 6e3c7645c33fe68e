using DrugControl.Input;
using DrugControl.Planning;

namespace DrugControl.Cli.Commands;

/// <summary>Reads the totals of <c>--budgets</c>: amounts and ranges, separated by commas.</summary>
internal static class BudgetList
{
    private const int MostBudgets = BudgetCurve.MostBudgets;
    private const int UsualSteps = 8;

    // A step that lands within this share of itself from the end is the end, and is not listed twice.
    private const double StepRounding = 1e-9;

    public static IReadOnlyList<double> Parse(string text)
    {
        double[] totals = [.. text.Split(',', StringSplitOptions.TrimEntries).SelectMany(Item).Distinct().Take(MostBudgets + 1)];
        return totals.Length <= MostBudgets ? totals : throw TooMany();
    }

    private static IEnumerable<double> Item(string item) => Amounts(item) switch
    {
        [var one] => [one],
        [var from, var to] when to > from => Range(from, to, (to - from) / UsualSteps),
        [var from, var to, var step] when to > from && step > 0 && step <= to - from => Range(from, to, step),
        _ => throw Fault($"'{item}' is not a rising range with a step that fits in it"),
    };

    /// <summary>The end is always included, even where the steps miss it.</summary>
    private static IEnumerable<double> Range(double from, double to, double step) => (to - from) / step > MostBudgets
        ? throw TooMany()
        : Enumerable.Range(0, (int)Math.Ceiling(((to - from) / step) - StepRounding)).Select(i => from + (i * step)).Append(to);

    private static double[] Amounts(string item) => [.. item.Split([":", ".."], StringSplitOptions.TrimEntries).Select(Amount)];

    private static double Amount(string text)
    {
        if (text.Length == 3 && text[0] == '0' && text.All(char.IsAsciiDigit))
            throw Fault("commas separate budgets, so they cannot also group digits");
        return Input.Amounts.Parse(text) ?? throw Fault($"'{text}' is not an amount of 0 or more");
    }

    private static InputException TooMany() => Fault(FormattableString.Invariant($"there are more than {MostBudgets} budgets"));

    private static InputException Fault(string what) =>
        new($"In --budgets, {what}.", "Give a list such as 5m,10m,20m, or a range such as 0:20m or 0:20m:2.5m (from:to:step).");
}
