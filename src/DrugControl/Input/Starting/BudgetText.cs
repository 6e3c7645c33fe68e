using DrugControl.Input.Yaml;
using DrugControl.Modeling;
using static DrugControl.Input.Writing.YamlText;

namespace DrugControl.Input.Starting;

/// <summary>A scenario's <c>budget</c> as one sum for all the periods, and a word for how it arrives.</summary>
internal static class BudgetText
{
    /// <summary>All is in hand at the start.</summary>
    public const string Total = "total";

    /// <summary>The same in each period, and what is not spent is kept.</summary>
    public const string Saved = "saved";

    /// <summary>The same in each period, and what is not spent is lost.</summary>
    public const string Yearly = "yearly";

    /// <summary>Any other pattern, which can only be scaled.</summary>
    public const string Own = "own";

    // A smaller amount is likely to be in thousands or millions, so its fraction counts.
    private const double LeastWholeAmount = 1000;

    private const int ScaledDigits = 12;

    public static string Write(double sum, int periods, string timing) => timing == Total
        ? Map(("total", Grouped(sum)))
        : Map(("per_period", Amount(sum / periods)), ("carry_over", timing == Saved ? "true" : null));

    /// <summary>The same pattern with every amount multiplied.</summary>
    public static string Scale(Node budget, double factor)
    {
        return Map(budget.Entries.Select(entry => (entry.Name, (string?)(entry.Name == "carry_over" ? entry.Value.Text : Scaled(entry.Value)))));

        string Scaled(Node node) =>
            node.Kind == NodeKind.List ? List(node.Items.Select(Scaled)) : Amount(Numbers.Round(factor * (node.AsNumber() ?? 0), ScaledDigits));
    }

    /// <summary>The sum is null where there is no budget.</summary>
    public static (double? Sum, string Timing) Read(Node? budget, int periods)
    {
        (double? total, Node? each) = ((budget?["total"]).AsNumber(), budget?["per_period"]);
        if (each is null)
            return (total, Total);
        double sum = Sections.PeriodList.Read(each, periods, amount => amount.AsNumber() ?? 0).Sum();
        return total is not null || each.Kind == NodeKind.List
            ? (Math.Min(sum, total ?? sum), Own)
            : (sum, budget!["carry_over"].AsFlag() == true ? Saved : Yearly);
    }

    private static string Amount(double amount) => Grouped(amount < LeastWholeAmount ? amount : Math.Floor(amount));
}
