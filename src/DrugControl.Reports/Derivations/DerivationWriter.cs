using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Reports.Derivations;

/// <summary>Puts a derivation into words and equations, the same in every format.</summary>
internal sealed class DerivationWriter(Derivation derivation, Typesetter page)
{
    private Scenario Scenario => derivation.Scenario;

    private WrittenHamiltonian Hamiltonian => derivation.Hamiltonian;

    public static string Text(Derivation derivation) =>
        new DerivationWriter(derivation, new TextTypesetter(derivation.Notation.Hamiltonian)).Write();

    public static string Latex(Derivation derivation) =>
        new DerivationWriter(derivation, new LatexTypesetter(derivation.Notation.Latex, derivation.Notation.Abbreviated)).Write();

    /// <summary>The model alone, one equation a line: each compartment's rate of change, then the definitions that those name.</summary>
    public static IReadOnlyList<string> ModelEquations(Model model)
    {
        var written = new WrittenModel(model);
        IReadOnlyList<Expr> rates = written.Rates();
        return
        [
            .. model.StateNames.Zip(rates, (name, rate) => $"{name}' = {ExpressionPrinter.Text(rate)}"),
            .. written.DefinitionsFor(rates).Select(d => $"{d.Name} = {ExpressionPrinter.Text(d.Formula)}"),
        ];
    }

    private static string Number(double value) => Numbers.Text(value, 10);

    private string Write()
    {
        page.Title($"Optimality conditions: {(Scenario.Title.Length > 0 ? Scenario.Title : Scenario.Name)}");
        WriteModel();
        WriteHamiltonian();
        WriteCostates();
        page.Heading("Controls");
        page.Paragraph(Scenario.Programmes.Count == 0 ? "The model has no controls."
            : "At each time the controls minimise the Hamiltonian within their bounds. These conditions are necessary, not sufficient.");
        foreach (ControlCondition condition in derivation.Controls)
            WriteControl(condition);
        return page.Finish();
    }

    private void WriteModel()
    {
        page.Heading("Model");
        page.Paragraph(
            "Time ", Expr.Time,
            $" is in {Scenario.Model.TimeUnit.Name}s, and the controls act from {Number(Scenario.StartTime)} to "
            + $"{Number(Scenario.HorizonTime)}.",
            Scenario.Regions.Count > 0 ? " Each region has its own copy of all that follows; only budgets and earmarks link them." : "");
        page.Equations(Scenario.Model.StateNames.Zip(derivation.Rates, (name, rate) => new Equation(Subject.RateOfChange, name, rate)));
        if (derivation.Definitions.Count > 0)
        {
            page.Paragraph("Here and below,");
            page.Equations(derivation.Definitions.Select(d => new Equation(Subject.Plain, d.Name, d.Formula)));
        }

        foreach (TimeInput input in Scenario.Model.Inputs)
            page.Paragraph("The input ", Expr.Symbol(input.Name), $" is a given function of time: {input.Describe()}.");
    }

    private void WriteHamiltonian()
    {
        page.Heading("Hamiltonian");
        string aim = Scenario.Objective.Minimize switch
        {
            Goal.Burden => "burden",
            Goal.Cost => "cost",
            _ => Scenario.Objective.Value == 1 ? "burden plus cost" : $"{Number(Scenario.Objective.Value)} times burden, plus cost",
        };
        page.Paragraph($"The aim is to minimise {aim}. The {(Hamiltonian.Discount.IsConstant ? "" : "present-value ")}Hamiltonian is");
        page.Equations([new(Subject.Hamiltonian, "", derivation.Formula)]);
        if (!Hamiltonian.Discount.IsConstant)
            page.Paragraph(["The discount factor is ", Hamiltonian.Discount, " = ", derivation.DiscountFormula, "."]);
        if (!Hamiltonian.Budget.IsZero)
        {
            page.Paragraph("The multiplier ", Hamiltonian.Budget,
                " is the sum of those of the budgets that cover the time, so it is constant within "
                + "a period. Each is 0 unless its budget is fully spent, and is then what one more unit of money takes off the objective.");
        }

        foreach ((Expr earmark, string control) in Hamiltonian.Earmarks.Zip(Scenario.ControlNames).Where(pair => !pair.First.IsZero))
            page.Paragraph("The constant ", earmark, " is positive only if ", Expr.Symbol(control),
                " spends its cap, and negative only if it spends its floor.");
        foreach (Multiplier multiplier in Hamiltonian.Multipliers)
            WriteMultiplier(multiplier);
    }

    private void WriteMultiplier(Multiplier multiplier)
    {
        Constraint constraint = multiplier.Constraint;
        bool isAlways = constraint.Kind == ConstraintKind.Always;
        string sign = constraint.Relation == Relation.Exactly ? "It may have either sign."
            : $"It is never negative, and is 0 {(isAlways ? "whenever" : "if")} there is room to spare.";
        bool isOnStates = isAlways && !Scenario.Model.Expand(multiplier.Excess).Symbols().Intersect(Scenario.ControlNames).Any();
        page.Paragraph(isAlways ? "The function " : "The constant ", multiplier.Symbol, $" is the multiplier of {constraint.Name}. {sign}",
            isOnStates ? " Since no control enters this limit, the costates may jump at times when it is reached." : "");
    }

    private void WriteCostates()
    {
        string[] costates = [.. derivation.Notation.Costates.Select(costate => costate.Name)];
        page.Heading("Costate equations");
        page.Paragraph(
            "The costate ", derivation.Notation.Costates[0], " is what one more person in ", Expr.Symbol(Scenario.Model.StateNames[0]),
            " at that time adds to the objective, and so on. Each changes at minus the derivative of the Hamiltonian by its compartment.");
        page.Equations(costates.Zip(derivation.CostateRates, (name, rate) => new Equation(Subject.RateOfChange, name, rate)));
        if (ExprGraph.InOrder([.. derivation.CostateRates, .. derivation.FinalCostates, .. derivation.Controls.Select(c => c.Slope)])
            .Any(n => n.Op == Op.Step))
            page.Paragraph("The function step is 0 below zero and 1 above it. It comes from the corners of min, max and abs.");
        if (ExprGraph.InOrder([Scenario.Model.Expand(derivation.Formula)]).Exists(n => n.Op.IsComparison() || n.Series?.IsStepped == true))
        {
            page.Paragraph(
                "The function if has its second argument's value where the condition holds, and its third's elsewhere. When a condition "
                + "changes or an input steps, the compartments and costates stay continuous, and the Hamiltonian and the controls may jump.");
        }

        if (Scenario.FollowUp > 0)
        {
            page.Paragraph(
                $"In the follow-up, from {Number(Scenario.HorizonTime)} to {Number(Scenario.FinalTime)}, the same equations hold with "
                + "every control, programme cost and multiplier at 0.");
        }

        page.Heading("Final conditions");
        page.Paragraph($"At the end{(Scenario.FollowUp > 0 ? " of the follow-up" : "")}, with all values taken at that time,");
        page.Equations(
            costates.Zip(derivation.FinalCostates, (name, value) => new Equation(Subject.Plain, name, value, Scenario.FinalTime)));
        if (derivation.Jumps.All(jump => jump.IsZero))
            return;
        page.Paragraph($"At the horizon, {Number(Scenario.HorizonTime)}, the constraints on the end make these costates jump:");
        page.Equations(costates.Zip(derivation.Jumps, (name, jump) => new Equation(Subject.Jump, name, jump)).Where(e => !e.Right.IsZero));
    }

    private void WriteControl(ControlCondition condition)
    {
        Programme control = condition.Control;
        (Expr symbol, string least, string most) = (Expr.Symbol(control.Name), Number(control.Min), Number(control.Max));
        var slope = new Equation(Subject.Slope, control.Name, condition.Slope);
        switch (condition.Form)
        {
            case ControlForm.Absent:
                page.Paragraph("The Hamiltonian does not depend on ", symbol, ", so any level will do.");
                break;
            case ControlForm.Linear:
                page.Paragraph(
                    "The Hamiltonian is linear in ", symbol, $", which is {most} where this switching function is negative and {least} "
                    + "where it is positive. Where it stays at 0 the arc is singular, and the control is whatever keeps it there.");
                page.Equations([slope]);
                break;
            case ControlForm.Quadratic:
                page.Paragraph("The Hamiltonian is quadratic in ", symbol, ", so");
                page.Equations([new(Subject.Optimum, control.Name, condition.Optimum!)]);
                if (!condition.IsSurelyConvex)
                    page.Paragraph("This holds where the divisor is positive. Elsewhere the minimum is at one of the bounds.");
                break;
            default:
                page.Paragraph("There is no closed form for ", symbol,
                    $". The derivative below is 0 where it lies between its bounds, at least 0 at {least} "
                    + $"and at most 0 at {most}. Of several such levels, the one with the least Hamiltonian holds.");
                page.Equations([slope]);
                break;
        }

        if (control.Fixed.Count > 0)
            page.Paragraph($"This applies after {Calendar.PeriodName(Scenario, control.Fixed.Count - 1)}; until then its level is fixed.");
        if (control.FixedLater.Keys.Order().Select(k => Calendar.PeriodName(Scenario, k)).ToArray() is [_, ..] later)
            page.Paragraph($"Its level is fixed in {Wording.List(later)}.");
    }
}
