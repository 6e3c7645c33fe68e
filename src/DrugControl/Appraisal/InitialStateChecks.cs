using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Appraisal;

/// <summary>How things stand at the start, before any programme has had time to act.</summary>
internal static class InitialStateChecks
{
    /// <summary>Whether the burden is the negative of something good, such as years of life.</summary>
    public static bool BurdenIsNegative(Scenario scenario)
    {
        var place = Place.Of(scenario.Model, "", new Dictionary<string, double>());
        return Value(scenario, place, scenario.Objective.Burden + scenario.Objective.FinalBurden) < 0;
    }

    /// <summary>A constraint for all times that the starting state itself breaks, so that no funding can keep it.</summary>
    public static Constraint? BrokenConstraint(Scenario scenario) => scenario.Constraints.FirstOrDefault(constraint =>
        constraint.Kind == ConstraintKind.Always
        && !scenario.Model.Expand(constraint.Left - constraint.Right).Symbols().Intersect(scenario.ControlNames).Any()
        && Place.AllOf(scenario).Any(place => IsBroken(scenario, place, constraint)));

    private static bool IsBroken(Scenario scenario, Place place, Constraint constraint)
    {
        double bound = Value(scenario, place, constraint.Right);
        return constraint.Relation.Excess(Value(scenario, place, constraint.Left), bound) > LimitStatus.Tolerance * Math.Abs(bound);
    }

    private static double Value(Scenario scenario, Place place, Expr formula)
    {
        Dictionary<string, double> values = place.ValuesAtStart(scenario);
        return scenario.Model.Expand(formula).Evaluate(name => values.GetValueOrDefault(name));
    }
}
