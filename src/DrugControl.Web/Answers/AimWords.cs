using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs;

namespace DrugControl.Web.Answers;

/// <summary>What a scenario's plan is best at.</summary>
internal static class AimWords
{
    public static bool CountsOnlyDeaths(this Scenario scenario) =>
        scenario.Objective is { Burden: { Op: Op.Symbol, Name: Indicator.Deaths }, FinalBurden.IsZero: true };

    /// <summary>"the most QALYs gained", and so on.</summary>
    public static string Aim(this Scenario scenario) => scenario.Objective.Minimize switch
    {
        Goal.Cost => "the least cost",
        Goal.Burden => $"the most {scenario.Outcome().Effect}{(scenario.Discount == 0 ? "" : ", with later years counting for less")}",
        _ => $"the most benefit net of costs, at {scenario.Money(scenario.Objective.Value)} per {scenario.Outcome().Each}",
    };
}
