using System.Text.RegularExpressions;
using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Appraisal;

/// <summary>Whether a scenario's burden is a number of people, and which.</summary>
internal static partial class BurdenKind
{
    public static bool IsDeaths(Scenario scenario) => Is(scenario, Indicator.Deaths);

    public static bool IsNewUsers(Scenario scenario) => Is(scenario, Indicator.Incidence);

    public static bool CountsPeople(Scenario scenario) => IsDeaths(scenario) || IsNewUsers(scenario)
        || (scenario.HasBurden && scenario.Objective.FinalBurden.IsZero && UnitOfPeople().IsMatch(scenario.Objective.Unit));

    /// <summary>Formulas can be written in many ways, so they are compared at a random point, at the start and at the end.</summary>
    private static bool Is(Scenario scenario, string indicator)
    {
        Model model = scenario.Model;
        if (!scenario.Objective.FinalBurden.IsZero || model.Find(indicator) is not { } count)
            return false;
        Expr burden = model.Expand(scenario.Objective.Burden);
        Dictionary<string, double> values = ScenarioSystem.Of(scenario).Places[0].ValuesAtStart(scenario);
        foreach ((int i, string name) in model.StateNames.Concat(scenario.ControlNames).Index())
            values[name] = values.GetValueOrDefault(name) + SplitMix64.Uniform(1, 0, i);
        return AgreeAt(scenario.StartTime) && AgreeAt(scenario.HorizonTime);

        bool AgreeAt(double time)
        {
            values[Expr.TimeName] = time;
            double expected = count.Evaluate(values.GetValueOrDefault);
            return Math.Abs(burden.Evaluate(values.GetValueOrDefault) - expected) <= Rounding.Slack * Math.Abs(expected);
        }
    }

    [GeneratedRegex(@"(?i)^(?!.*(year|month|week|day|weighted)).*\b(deaths|fatalities|lives|people|overdoses|infections|cases)\b")]
    private static partial Regex UnitOfPeople();
}
