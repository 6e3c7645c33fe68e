using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Control.Solvers;

/// <summary>Turns the multipliers of the limits that bind into prices, and those into words.</summary>
internal static class ShadowPrices
{
    // Multipliers near the price of a breach mark a limit with no room at all, whose price is not defined.
    private const double Unbounded = 3e3;

    // A limit does not bind if its scaled multiplier is below the first, or its relative room above the second.
    private const double LeastMultiplier = 1e-5, MostRoom = 1e-3;

    public static List<ShadowPrice> Of(Solution solution)
    {
        (Transcription nlp, Run run) = (solution.Nlp, solution.Run);
        double[] prices = [.. nlp.Problem.Limits.Select((limit, l) =>
            Binds(nlp, run, l) && Math.Abs(Multiplier(nlp, l)) < Unbounded
                ? -Multiplier(nlp, l) * limit.Sign * nlp.Problem.ObjectiveScale / limit.Scale
                : 0)];
        var found = new List<ShadowPrice>();
        for (int l = 0; l < prices.Length; l++)
        {
            if (prices[l] == 0)
                continue;

            // Money that can be carried over loosens every later period's limit too.
            double worth = prices[l];
            for (int later = l + 1; later < prices.Length && IsCarried(l) && IsCarried(later); later++)
                worth += prices[later];
            found.Add(new ShadowPrice(run.Limits[l], prices[l], Meaning(nlp.Problem.Scenario, run.Limits[l], worth)));
        }

        return found;

        bool IsCarried(int limit) => run.Limits[limit].Spend?.Kind == SpendLimitKind.CarryOver;
    }

    /// <summary>A barrier leaves both the room and the multiplier above 0; the one that is much the larger is the real one.</summary>
    public static bool Binds(Transcription nlp, Run run, int limit) =>
        Math.Abs(Multiplier(nlp, limit)) * nlp.Problem.Places > Math.Max(LeastMultiplier, -run.Limits[limit].Breach)
        && run.Limits[limit].Breach > -MostRoom;

    private static double Multiplier(Transcription nlp, int limit) => nlp.Multipliers[nlp.FirstRows[limit]..nlp.FirstRows[limit + 1]].Sum();

    private static string Meaning(Scenario scenario, LimitStatus limit, double price)
    {
        // A round amount that is small beside the limit, so that the slope still holds over it.
        double amount = Math.Pow(10, Math.Floor(Math.Log10(limit.Scale / 100)));
        amount = limit.Scale >= 100 ? Math.Max(1, limit.Spend is null ? amount : Math.Max(Math.Min(amount, 1000), amount / 100)) : amount;
        string size = limit.Spend is null ? Numbers.Text(amount) : Numbers.Money(amount, scenario.Currency);
        string change = limit.Spend switch
        {
            { Kind: SpendLimitKind.Total } => $"one more {size} in total",
            { Kind: SpendLimitKind.Period or SpendLimitKind.CarryOver } spend =>
                $"one more {size} in {Calendar.PeriodName(scenario, spend.Last)}",
            _ => $"{(price < 0 ? "raising" : "lowering")} {(limit.Spend is null ? "the bound of " : "")}{limit.Name} by {size}",
        };
        double gain = Math.Abs(price) * amount;
        return scenario.Objective.Minimize switch
        {
            Goal.Burden => $"{change} averts {Numbers.Text(gain, 2)} {scenario.Objective.Unit}",
            Goal.Cost => $"{change} saves {Numbers.Money(Numbers.Round(gain, 3), scenario.Currency)}",
            _ => $"{change} adds {Numbers.Money(Numbers.Round(gain, 3), scenario.Currency)} to the net benefit",
        };
    }
}
