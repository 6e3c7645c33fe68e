using DrugControl.Expressions;
using DrugControl.Input.Sections;
using DrugControl.Modeling;

namespace DrugControl.Input;

/// <summary>Changed copies of a scenario, checked as its file would be. The original is left as it is.</summary>
public static class ScenarioChanges
{
    /// <summary>
    /// Replaces the whole budget, as a new <c>budget:</c> in the file would: a limit that is left out no longer applies.
    /// Earmarks, and regions' floors and caps, stay.
    /// </summary>
    /// <param name="scenario">The scenario to copy.</param>
    /// <param name="total">The most to spend over the horizon, or null for no such limit.</param>
    /// <param name="perPeriod">The most to spend in each of <see cref="Scenario.Periods"/>, or null for no such limits.</param>
    /// <param name="carryOver">Whether later periods may spend what earlier ones leave of <paramref name="perPeriod"/>.</param>
    /// <exception cref="InputException">An amount is negative or not finite, or there is not one for each period.</exception>
    public static Scenario WithBudget(
        this Scenario scenario, double? total = null, IEnumerable<double>? perPeriod = null, bool carryOver = false)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        double[]? amounts = perPeriod?.Select(CheckedBudget).ToArray();
        if (amounts is not null && amounts.Length != scenario.Periods)
        {
            throw new InputException(
                $"The budget has {Wording.Count(amounts.Length, "amount")} for {Wording.Count(scenario.Periods, "period")}.",
                "Give one amount for each period.");
        }

        return scenario with { Budget = new Budget(total is null ? null : CheckedBudget(total.Value), amounts, carryOver) };
    }

    /// <summary>
    /// Gives a parameter a new value, as an entry under the file's <c>parameters:</c> would. What was known of the old value goes
    /// with it: the parameter counts as assumed, and has no source, distribution or correlations. A region that states its own
    /// value keeps it.
    /// </summary>
    /// <param name="scenario">The scenario to copy.</param>
    /// <param name="name">The parameter's name in formulas, not its label.</param>
    /// <param name="value">The new value.</param>
    /// <exception cref="InputException">
    /// There is no such parameter, the value is not finite, or it makes a starting size negative or a formula undefined at the start.
    /// </exception>
    public static Scenario WithParameter(this Scenario scenario, string name, double value)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(name);
        Model model = scenario.Model;
        if (model.StateNames.Contains(name))
            throw new InputException($"'{name}' is a compartment, not a parameter.", "Give its starting size under 'initial' in the file.");
        if (!model.ParameterNames.Contains(name))
        {
            throw new InputException(
                $"There is no parameter {Wording.Quote(name)}.", Wording.Suggest(name, model.ParameterNames, "parameters"));
        }

        if (!double.IsFinite(value))
            throw new InputException($"The value of '{name}' is not a finite number.", "Give a number.");

        Scenario changed = scenario with
        {
            Model = model with { Parameters = [.. model.Parameters.Select(p => p.Name == name ? new Parameter(name, p.Label, value) : p)] },
            Correlations = [.. scenario.Correlations.Where(pair => pair.First != name && pair.Second != name)],
        };
        return FaultAtStart(changed) is { } fault
            ? throw new InputException($"With {name} = {Numbers.Text(value)}, {fault}", $"Give '{name}' another value.")
            : changed;
    }

    internal static double CheckedBudget(double amount) => double.IsFinite(amount) && amount >= 0
        ? amount
        : throw new InputException($"A budget cannot be {Numbers.Text(amount)}.", "Give a finite amount, 0 or more.");

    /// <summary>The rules of <see cref="StartCheck"/>, for a scenario that has no text to point into.</summary>
    private static string? FaultAtStart(Scenario scenario)
    {
        Model model = scenario.Model;
        (string Subject, Expr Formula)[] needed = [.. RunningFormulas(scenario).Select(f => (f.Subject, model.Expand(f.Formula)))];
        foreach (Region region in scenario.Regions.DefaultIfEmpty(new Region("", new Dictionary<string, double>())))
        {
            string where = region.Name.Length == 0 ? "" : $" in {Wording.Quote(region.Name)}";
            var values = model.Parameters.ToDictionary(p => p.Name, p => region.Values.GetValueOrDefault(p.Name, p.Value));
            values[Expr.TimeName] = scenario.StartTime;
            foreach ((string name, _, Expr initial) in model.Compartments)
            {
                values[name] = region.Values.TryGetValue(name, out double own) ? own : model.Expand(initial).Evaluate(s => values[s]);
                if (!double.IsFinite(values[name]))
                    return $"the starting size of '{name}'{where} is not a finite number.";
                if (values[name] < 0 && !model.Equations.ContainsKey(name))
                    return StartCheck.NegativePeople(name, values[name], where);
            }

            // A formula such as log(u) need only be finite within the control's bounds.
            if (FirstUndefined() is null)
                continue;
            foreach (Programme programme in scenario.Programmes)
                values[programme.Name] = Math.Clamp(0, programme.Min, programme.Max);
            if (FirstUndefined() is { } subject)
                return $"{subject} is not a finite number at the start{where}.";

            string? FirstUndefined() => needed.FirstOrDefault(f => !double.IsFinite(f.Formula.Evaluate(values.GetValueOrDefault))).Subject;
        }

        return null;
    }

    private static IEnumerable<(string Subject, Expr Formula)> RunningFormulas(Scenario scenario) =>
    [
        .. scenario.Model.Flows.Select(flow => ($"the flow '{flow.Name}'", flow.Rate)),
        .. scenario.Model.Equations.Select(equation => ($"the equation of '{equation.Key}'", equation.Value)),
        .. scenario.Programmes.Select(p => ($"the cost of '{p.Name}'", p.Cost)),
        .. scenario.Programmes.Select(p => ($"the reach of '{p.Name}'", p.Reach ?? Expr.Zero)),
        ("the burden", scenario.Objective.Burden),
        ("the other cost", scenario.Objective.OtherCost),
        .. scenario.Constraints.Where(c => c.Kind != ConstraintKind.AtEnd).Select(c => ($"the constraint '{c.Text}'", c.Left - c.Right)),
    ];
}
