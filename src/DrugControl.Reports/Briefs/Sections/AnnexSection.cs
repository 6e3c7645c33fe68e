using DrugControl.Analysis;
using DrugControl.Appraisal;
using DrugControl.Economics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Reports.Charts.Analysis;
using DrugControl.Reports.Derivations;
using DrugControl.Reports.Documents;
using static System.FormattableString;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>What a modeller needs to check the work and to do it again.</summary>
internal sealed class AnnexSection(AppraisalReport appraisal, BriefOptions options)
{
    // Past this, a diagram that fits a page cannot be read.
    private const int MostBoxes = 24;

    private readonly Scenario scenario = appraisal.Scenario;

    public static string Version => typeof(AnnexSection).Assembly.GetName().Version!.ToString(3);

    /// <summary>Names the scenario's file alone, since its folder is private to the author.</summary>
    public static string Command(AppraisalReport appraisal, BriefOptions options)
    {
        string file = appraisal.Scenario.InputPaths is [var path, ..] ? Path.GetFileName(path) : appraisal.Scenario.Name;
        static string Typed(string word) => word.All(c => char.IsLetterOrDigit(c) || c is '.' or '-' or '_')
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
        return Sentences(
            $"drugcontrol brief {Typed(file)}",
            $"--format {string.Join(',', options.Formats.Extensions())}",
            (appraisal.Uncertainty?.Draws ?? appraisal.Options.Draws) is { } draws ? Invariant($"--draws {draws}") : null,
            appraisal.Uncertainty is not null || appraisal.UncertaintyFailure is not null
                ? Invariant($"--seed {appraisal.Options.Seed}")
                : null,
            options.Paper == PaperSize.Letter ? "--paper letter" : null,
            options.Reference is { } reference ? $"--reference {Typed(reference)}" : null,
            appraisal.Options.Combinations ? "--combinations" : null,
            appraisal.Options.Robust ? "--robust" : null);
    }

    public IEnumerable<Block> Blocks()
    {
        Model model = scenario.Model;
        yield return new Heading("Technical annex");
        yield return new Paragraph(
            $"The model is a set of ordinary differential equations for {Count(model.Compartments.Count, "compartment")}, with time "
                + $"t in {model.TimeUnit.Name}s. A prime marks a rate of change. Symbols are those of the tables of inputs.")
        {
            KeepsWithNext = true,
        };
        if (model.Flows.Count > 0 && model.Compartments.Count <= MostBoxes)
            yield return new Figure(FlowDiagram.Of(scenario) with { ShowsRates = false });
        yield return new Heading("Equations", 2);
        yield return new Listing(DerivationWriter.ModelEquations(model));
        yield return new Heading("Outcome, costs and rules", 2);
        yield return new Listing([.. Formulas()]);
        yield return new Heading("Reproduction number", 2);
        yield return new Paragraph(Reproduction());
        yield return new Heading("How the options were solved", 2);
        yield return new Paragraph(
            "Every figure comes from simulating the option’s final grants or levels with error control. These problems can have "
                + "more than one local optimum, so a solution is the best found unless it is marked as proven.");
        Paragraph[] solved =
        [
            .. from option in appraisal.Comparison.Strategies
               where option.Resolved is { Plan: not null } or { Optimum: not null }
               select new Paragraph(Solution(option.Resolved!), option.Label + "."),
        ];
        if (solved.Length > 0)
            yield return new Bullets(solved);
        yield return new Heading("To make this brief again", 2);
        yield return new Paragraph(Sentences(
            options.IsFromCommandLine
                ? $"It was made by DrugControl {Version}. With the same version and files, this command gives the same results."
                : $"It was made by a program that calls DrugControl {Version}, and that may have built or changed the scenario. With the "
                    + "same version, and a file that holds the inputs listed above, this command gives the same results.",
            "The unrounded numbers are in brief.json and the data folder."));
        yield return new Listing([Command(appraisal, options)]);
    }

    private static string Solution(ResolvedStrategy resolved) => Sentences(
        resolved.Plan is not { } plan ? null
            : plan.Status == PlanStatus.Proven ? "Schedule proven best by a complete search."
            : "Best schedule found.",
        resolved.Plan?.GapOfGain is { } gap
            ? $"Against its gain over doing nothing, it is {Numbers.Percent(Math.Abs(gap))} {(gap < 0 ? "ahead of" : "behind")} the best "
                + $"found with {(resolved.Plan.Grants.Count > 0 ? "amounts" : "levels")} free to take any value."
            : null,
        resolved.Optimum is { } optimum
            ? $"Pontryagin sweep, converged in {Count(optimum.Iterations, "iteration")}; residual "
                + $"{Numbers.Text(optimum.Residual, 2)}, estimated grid error {Numbers.Text(optimum.GridError, 2)}."
                + (optimum.IsOnlyLocal ? " It is only a local optimum: quite different levels may do better." : "")
            : null);

    private IEnumerable<string> Formulas()
    {
        Objective objective = scenario.Objective;
        IEnumerable<(string Name, Expr? Formula)> formulas =
        [
            ("burden", objective.Burden), ("final burden", objective.FinalBurden), ("other cost", objective.OtherCost),
            .. scenario.Programmes.SelectMany(p => new[] { ($"cost of {p.Name}", p.Cost), ($"reach of {p.Name}", p.Reach) }),
        ];
        IEnumerable<string> equations = DerivationWriter.ModelEquations(scenario.Model);
        return
        [
            .. formulas.Where(f => f.Formula is { IsZero: false }).Select(f => $"{f.Name} = {ExpressionPrinter.Text(f.Formula!)}"),
            .. scenario.Model.Definitions.Concat(scenario.Model.Flows.Select(flow => new Definition(flow.Name, flow.Rate)))
                .Where(d => !equations.Any(line => line.StartsWith(d.Name + " ", StringComparison.Ordinal)) && IsReported(d.Name))
                .Select(d => $"{d.Name} = {ExpressionPrinter.Text(d.Formula)}"),
            .. scenario.Programmes.Select(Rules),
            .. scenario.Grants is null ? [] : (string[])[$"grants: {scenario.Grants.Describe(scenario)}"],
            .. scenario.Constraints.Select(constraint => constraint.Name),
        ];

        bool IsReported(string name) => scenario.Model.Definitions.Any(d => d.Name == name || d.Formula.Symbols().Contains(name))
            || formulas.Any(f => f.Formula?.Symbols().Contains(name) == true);
    }

    private string Rules(Programme programme)
    {
        static string Values(IEnumerable<double> levels) => string.Join(", ", levels.Select(level => Numbers.Text(level)));
        string?[] parts =
        [
            $"from {Numbers.Text(programme.Min)} to {Numbers.Text(programme.Max)}",
            appraisal.BestSchedule is null || scenario.Grants is not null ? null : $"levels {Values(programme.Levels)}",
            programme.Fixed.Count > 0 ? $"committed at {Values(programme.Fixed)}" : null,
            programme.SetupCost > 0 ? $"set-up cost {scenario.Money(programme.SetupCost, 6)}" : null,
            programme.MinRun > 1 ? $"runs at least {Count(programme.MinRun, "period")}" : null,
            !double.IsFinite(programme.MaxChange) ? null
                : scenario.Grants is null ? $"steps of at most {Numbers.Text(programme.MaxChange)}"
                : $"changes of at most {Numbers.Percent(programme.MaxChange, 3)}",
            programme.MinGrant > 0 ? $"grants of at least {scenario.Money(programme.MinGrant, 6)}" : null,
            programme.MinSpend is { } least ? $"spend at least {scenario.Money(least, 6)}" : null,
            programme.MaxSpend is { } most ? $"spend at most {scenario.Money(most, 6)}" : null,
        ];
        return $"{programme.Name}{(programme.Label == programme.Name ? "" : $" ({programme.Label})")}: "
            + $"{string.Join("; ", parts.OfType<string>())}";
    }

    private string Reproduction()
    {
        if (appraisal.Reproduction!.Value is not { } r0)
            return Sentences("There is no R0 to report.", appraisal.Reproduction.WhyNot);
        string where = scenario.Regions.Count > 0 ? $" in {scenario.Regions[0].Name}" : "";
        if (appraisal.Reproduction.Kind == ReproductionKind.Snapshot)
        {
            return Sentences(
                $"With no intervention and the rates frozen at the start, R0 is {Numbers.Text(r0, 3)}{where}, by the next-generation matrix.",
                "The rates change with time, so this is only a snapshot: it does not say whether use will grow or fade.");
        }

        return Sentences(
            appraisal.Reproduction.Period is { } period
                ? $"With no intervention, R0 is {Numbers.Text(r0, 3)}{where} over a whole cycle of the rates, which repeat every "
                    + $"{scenario.Model.TimeUnit.Text(Numbers.Round(period, 4))}. It is the periodic R0 of Wang and Zhao (2008)."
                : $"With no intervention, R0 is {Numbers.Text(r0, 3)} at the start{where}, by the next-generation matrix.",
            "It is the number of people that one person who uses drugs would draw into use in an otherwise drug-free population.",
            r0 > 1 ? "Above 1, use can take hold." : null,
            r0 < 1 ? "Below 1, a small amount of use dies away, though established use may persist." : null,
            appraisal.Reproduction.Caveat(scenario));
    }
}
