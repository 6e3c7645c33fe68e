using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs;
using DrugControl.Uncertainty;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Web.Answers;

/// <summary>A sentence or two for the page, set as a warning or not.</summary>
internal sealed record Remark(string Text, bool IsWarning = false);

/// <summary>The user's own grants beside the best that were found. The names are the subject and the object of a sentence.</summary>
internal sealed record Alternative(Scenario Scenario, string Name, Run Run, string BestName, Run Best)
{
    /// <summary>The <paramref name="draws"/> measure the run against the best.</summary>
    public IReadOnlyList<Remark> Words(UncertaintyReport? draws)
    {
        string? overspent = LimitWords.Overspent(Scenario, Run);
        IReadOnlyList<string> broken = LimitWords.Broken(Scenario, Run);
        string?[] warnings =
        [
            overspent is null ? null : $"It is {overspent}, so it cannot be funded, and the comparison is not like for like.",
            broken.Count == 0 ? null : $"It breaks {List(broken, 3)}.",
            LimitWords.Unused(Scenario, Run),
            .. draws?.Warnings ?? [],
        ];
        string?[] findings = [Deaths(draws?.Strategies[1]), Sentences(Effect(), Reason(overspent is null && broken.Count == 0))];
        return
        [
            .. warnings.OfType<string>().Select(text => new Remark(text, IsWarning: true)),
            .. findings.OfType<string>().Select(text => new Remark(text)),
        ];
    }

    /// <summary>A small place's differences are parts of a death, but a search is not exact to less than a tenth.</summary>
    private static string Size(double deaths) => Amount(Math.Round(Math.Abs(deaths), 1));

    private static string Extra(double deaths) => Size(deaths) == "0" ? "none" : $"{Size(deaths)} {(deaths < 0 ? "fewer" : "more")}";

    private string? Deaths(StrategyOutcomes? drawn)
    {
        if (Run.Deaths is not { } own)
            return null;
        double extra = NoiseFloor.Minus(own, Best.Deaths!.Value);
        if (extra == 0)
            return $"{Name} averts as many deaths as {BestName}.";
        string range = drawn?.DeathsAverted is { } averted ? $" (95% interval: {Extra(-averted.High)} to {Extra(-averted.Low)})" : "";
        return Size(extra) == "0"
            ? $"{Name} averts about as many deaths as {BestName}{range}."
            : $"{Name} means about {Extra(extra)} {(Size(extra) == "1" ? "death" : "deaths")} over {Scenario.Window()} than {BestName}{range}.";
    }

    private string Effect()
    {
        Outcome outcome = Scenario.Outcome();
        double effect = NoiseFloor.Minus(Best.Burden, Run.Burden);
        string spends = $"{(Run.Deaths is null ? Name : "It")} spends {Scenario.Money(Run.Spend)}, against {Scenario.Money(Best.Spend)}"
            + (Run.Deaths is null ? $" for {BestName}" : "");
        string discounted = Scenario.Discount == 0 ? "" : ", discounted";
        return effect == 0 || Scenario.CountsOnlyDeaths()
            ? $"{spends}."
            : $"{spends}, and {outcome.Verb}s {Amount(Math.Abs(effect))} {(effect > 0 ? "more" : "fewer")} {outcome.Plural}{discounted}.";
    }

    /// <summary>Why the best plan can be behind.</summary>
    private string? Reason(bool keepsRules)
    {
        if (NoiseFloor.Minus(Run.Objective, Best.Objective) < 0)
        {
            return keepsRules
                ? $"It does better than {BestName}: the search is not complete, and your own amounts need not be in its steps or as steady."
                : null;
        }

        bool savesMore = Best.Deaths - Run.Deaths is > 0 and var fewer && Size(fewer) != "0";
        return savesMore ? $"It is not the best by this scenario’s aim, which is {Scenario.Aim()}." : null;
    }
}
