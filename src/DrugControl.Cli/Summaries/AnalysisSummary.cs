using System.Numerics;
using System.Text;
using DrugControl.Analysis;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Reports.Derivations;
using DrugControl.Reports.Json;

namespace DrugControl.Cli.Summaries;

/// <summary>What <c>analyze</c> found, for a reader.</summary>
internal sealed class AnalysisSummary(AnalysisReport report, string? strategy)
{
    private const int Columns = 100, MostListed = 12;

    // An R0 this near 1 is 1 but for numerical error. A periodic one also has that of its integration.
    private const double R0Error = 1e-9, PeriodicR0Error = 1e-7;

    private readonly StringBuilder page = new();

    private FrozenModel Model => report.Model;

    private ModelAnalysis Analysis => report.Analysis;

    private string Time => Text(Model.ValueOf(Expr.TimeName));

    public string Write()
    {
        WriteSetting();
        WriteReproduction();
        WriteEquilibria();
        WriteEvidence();
        WriteWellPosedness();
        WriteElasticities();
        if (report.Sensitivity is { } sensitivity)
            WriteSampling(sensitivity);
        return page.ToString();
    }

    private static string Text(double? value, int digits = 5) =>
        value is { } number && !double.IsNaN(number) ? Numbers.Text(number, digits) : "none";

    private static string Marked(ReproductionNumber number, int digits = 5) =>
        Text(number.Value, digits) + (number is { Kind: ReproductionKind.Snapshot, Value: not null } ? " (a snapshot)" : "");

    private static string Listed(IEnumerable<string> items)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(MostListed)) + (all.Length > MostListed ? $" and {all.Length - MostListed} more" : "");
    }

    private static string Eigenvalue(Complex z) => z.Imaginary == 0 ? Text(z.Real, 4) : $"{Text(z.Real, 4)} ± {Text(z.Imaginary, 4)}i";

    private static string Polynomial(IReadOnlyList<double> coefficients) =>
        ExpressionPrinter.Text(Monomial.Sum(coefficients.Select((c, k) =>
            new Monomial(Numbers.Round(c, 4), [new Factor(0, Expr.Apply(Op.Power, Expr.Symbol("s"), coefficients.Count - 1 - k), 1)]))))
        .Replace(" * ", " ");

    private void Say(string text, string indent = "") => page.Append(Prose.Wrap(text, Columns, indent));

    private void Section(string text) => page.Append('\n').Append(Prose.Wrap(text, Columns));

    private void WriteSetting()
    {
        Scenario scenario = Model.Scenario;
        Say(new[] { scenario.Model.Title, scenario.Title, scenario.Name }.First(title => title.Length > 0));
        string levels = Listed(report.ActiveControls.Select(name => $"{name} = {Text(Model.ValueOf(name), 4)}"));
        Say((levels.Length == 0 ? "Every control is at 0" : $"Controls are held at {levels}")
            + (strategy is null ? "." : $", as \"{strategy}\" has them at t = {Time}."));
        if (Analysis.Period is { } period)
            Say($"The rates repeat every {scenario.Model.TimeUnit.Text(Numbers.Round(period, 4))}.");
        else if (Analysis.VariesWithTime)
            Say($"The model depends on t, and is frozen at t = {Time}. Choose another time with --at.");
        if (scenario.Regions.Count > 0)
            Say($"This is the region {Model.Place.Name}. Choose another with --region.");
    }

    private void WriteReproduction()
    {
        Section(Analysis.R0 is null ? $"There is no R0. {Analysis.WhyNoR0}" : R0InWords());
        if (report.ActiveControls.Count > 0 && report.BaselineR0 is not null)
            Say($"With no intervention, R0 = {Marked(report.Baseline)}.");
        if (report.ByRegion.Any(number => number.Value is not null))
            Say($"By region: {Listed(Model.Scenario.Regions.Zip(report.ByRegion, (place, r0) => $"{place.Name} {Marked(r0, 4)}"))}.");
        if (report.Thresholds.Count == 0 || report.Baseline is { Value: < 1, Kind: not ReproductionKind.Snapshot })
            return;
        if (report.Thresholds.All(threshold => threshold.IsSnapshot))
        {
            Say("No least level of a control is given, since under the controls R0 is only a snapshot.");
            return;
        }

        var table = new TextTable("Control", "Least level for R0 < 1", "R0 at its maximum");
        foreach (ControlThreshold threshold in report.Thresholds)
        {
            // Rounded up, so that the level shown does bring R0 below 1.
            double? least = threshold.Level is { } exact && Numbers.Round(exact, 4) is var near && near < exact
                ? near + Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(exact))) - 3) : threshold.Level;
            string level = threshold.IsSnapshot ? "unknown: R0 is a snapshot"
                : !threshold.IsDecided ? "unknown: some levels have no R0"
                : least is null ? "none does"
                : threshold.Control is null ? $"{Numbers.Percent(least.Value, 4)} of each maximum"
                : Text(least, 4);
            table.Add(threshold.Control is null ? "all together" : $"{threshold.Control} alone", level, Text(threshold.AtMaximum, 4));
        }

        page.Append('\n').Append(table);
        if (report.Thresholds.Any(threshold => threshold is { Level: not null, IsEnough: null }))
            Say("With periodic rates, it is not checked whether use that is already common persists past such a level.");
    }

    private string R0InWords()
    {
        string value = $"{(report.ActiveControls.Count == 0 ? "R0" : "R0 under these controls")} = {Text(Analysis.R0)}";
        bool isPeriodic = Analysis.R0Kind == ReproductionKind.Periodic;
        double error = isPeriodic ? PeriodicR0Error : R0Error;
        string fate = Analysis.R0 > 1 + error ? "spreads" : Analysis.R0 < 1 - error ? "dies out" : "neither spreads nor dies out at first";
        return Analysis.R0Kind == ReproductionKind.Snapshot
            ? $"{value}, as a snapshot at t = {Time}. The rates change with time, so it does not say whether drug use will grow or fade."
            : isPeriodic ? $"{value} over a whole cycle (the periodic R0): from one cycle to the next, a little drug use {fate}."
            : $"{value}: a little drug use {fate}.";
    }

    private void WriteEquilibria()
    {
        if (Analysis.VariesWithTime)
        {
            Section($"The equilibria are a snapshot: those of the rates frozen at t = {Time}. The model need not come near them, and "
                + "their eigenvalues give no verdict on stability.");
        }

        IReadOnlyList<Equilibrium> all = Analysis.Equilibria;
        if (all.Count == 0)
        {
            Section("No equilibrium was found from many starts.");
            return;
        }

        Equilibrium[] shown = [.. all.Take(MostListed / 2)];
        var table = new TextTable(["Equilibria", .. shown.Select((e, k) => $"{k + 1}: {AnalysisJson.Word(e.Kind)}")]);
        foreach (string name in shown[0].State.Keys)
            table.Add([name, .. shown.Select(e => Text(e.State[name], 6))]);
        page.Append('\n').Append(table);
        if (shown.Length < all.Count)
            Say($"Add --json to see {all.Count - shown.Length} more.");
        if (Model.Active.Length < Model.Size)
            Say($"Left out, as tallies that affect nothing: {Listed(Model.Model.StateNames.Except(shown[0].State.Keys))}.");
        if (Analysis.System.Laws.Length is > 0 and var laws)
            Say($"{(laws == 1 ? "One total is" : $"{laws} totals are")} conserved, and held as at the start. The zero eigenvalue that each "
                + "adds is set aside.");
        foreach ((int k, Equilibrium equilibrium) in shown.Index())
            WriteStability(k + 1, equilibrium);
    }

    private void WriteStability(int number, Equilibrium equilibrium)
    {
        string verdict = equilibrium.Stability switch
        {
            Stability.Stable => "is locally stable",
            Stability.Unstable => "is unstable",
            _ when equilibrium.IsSnapshot => "is a snapshot",
            _ when !equilibrium.HasSlopes => "gets no verdict on its stability",
            _ => "is on the margin, where eigenvalues cannot decide its stability",
        };
        Section($"Equilibrium {number} {verdict}.{(equilibrium.IsOneOfMany ? " It is one of a continuum." : "")}");
        if (!equilibrium.HasSlopes)
        {
            Say("A slope is infinite or undefined there, so it has no eigenvalues."
                + (equilibrium.Stability == Stability.Undecided ? "" : " The verdict is from the sign of the rates just above 0."), "  ");
        }

        if (equilibrium.Eigenvalues.Count == 0)
            return;
        Say($"Eigenvalues: {Listed(equilibrium.Eigenvalues.Where(z => z.Imaginary >= 0).Select(Eigenvalue))}", "  ");
        if (RouthHurwitz.Of(equilibrium.Eigenvalues) is not { } routh)
        {
            Say($"Above degree {RouthHurwitz.HighestDegree}, rounding would spoil the polynomial and the Routh-Hurwitz test.", "  ");
            return;
        }

        Say($"Characteristic polynomial: {Polynomial(routh.Coefficients)}", "  ");
        string column = string.Join(", ", routh.FirstColumn.Select(entry => Text(entry, 3)));
        if (!equilibrium.IsSnapshot)
            Say($"Routh-Hurwitz: {AnalysisJson.Word(routh.Verdict)}; first column {column}", "  ");
    }

    private void WriteEvidence()
    {
        if (Analysis.VariesWithTime)
            return;
        Attraction attraction = Analysis.Attraction;
        string Goal(int k) => $"{(Analysis.Equilibria[k].IsOneOfMany ? "a state like " : "")}equilibrium {k + 1}";
        (int Count, string End)[] ends =
        [
            .. Analysis.Equilibria.Select((_, k) => (attraction.Reaching(k), $"reached {Goal(k)}")),
            (attraction.Count(Fate.Grows), "grew without limit"),
            (attraction.Count(Fate.DiesOut), "died out"),
            (attraction.Count(Fate.Unsettled), "did not settle (a cycle, too slow to follow, or undefined rates)"),
        ];
        string own = attraction.Destinations[0] >= 0 ? $" The scenario's own start leads to {Goal(attraction.Destinations[0])}." : "";
        Section($"Global stability (evidence, not proof): of {attraction.Fates.Count} runs from scattered starts, "
            + $"{Listed(ends.Where(end => end.Count > 0).Select(end => $"{end.Count} {end.End}"))}.{own}");
    }

    private void WriteWellPosedness()
    {
        (Positivity positivity, PopulationBalance balance) = (Analysis.Positivity, report.Balance);
        Section(positivity.IsProven ? "No compartment can go negative: none loses people when empty, at any level of the controls."
            : positivity.CanGoNegative.Count > 0 ? $"These can go negative: {Listed(positivity.CanGoNegative)}."
            : "No compartment was found to go negative.");
        if (positivity.Unproven.Count > 0)
            Say($"For {Listed(positivity.Unproven)} there is no proof, but no fall below 0 in {Positivity.Trials} trials.");
        Say(BoundInWords(balance));
        if (Model.Model.Equations.Count == 0 || balance.Terms.Count == 0)
            return;

        Say("Adding up the equations, people appear (+) and vanish (-) here:");
        static string Signed(BalanceTerm term) => $"{(term.IsGain ? '+' : '-')} {ExpressionPrinter.Text(term.Formula)}";
        foreach (IGrouping<string, BalanceTerm> terms in balance.Terms.GroupBy(term => term.Compartment))
            Say($"{terms.Key}: {string.Join(' ', terms.Select(Signed))}", "  ");
    }

    private string BoundInWords(PopulationBalance balance)
    {
        string unit = Model.Model.TimeUnit.Name;
        return report.PopulationBound switch
        {
            _ when balance.IsConstant => $"The population stays at {Text(balance.Start, 6)}.",
            { } bound when balance.Inflow > 0 => $"The population never passes {Text(bound, 6)}"
                + (bound == balance.Start ? $", and in the long run is at most {Text(balance.Inflow / balance.LeastExitRate, 6)}" : "")
                + $": at most {Text(balance.Inflow)} enter a {unit}, and each leaves at a rate of at least {Text(balance.LeastExitRate)}.",
            { } bound => $"The population never grows beyond its starting {Text(bound, 6)}.",
            null when balance is { Inflow: > 0, LeastExitRate: 0 } && Analysis.Positivity.CanGoNegative.Count == 0 =>
                $"The population grows by at most {Text(balance.Inflow)} a {unit}. No fixed bound follows from the exit rates, since "
                    + $"{Listed(balance.Slowest)} have none.",
            _ => "No bound on the population follows from its inflows and exit rates.",
        };
    }

    private void WriteElasticities()
    {
        var table = new TextTable("Parameter", "Value", $"Elasticity of {Analysis.R0Name}");
        KeyValuePair<string, double>[] moving =
            [.. report.Elasticities.Where(entry => Math.Abs(entry.Value) > 0).OrderByDescending(entry => Math.Abs(entry.Value))];
        foreach ((string name, double elasticity) in moving)
            table.Add(name, Text(Model.ValueOf(name)), FormattableString.Invariant($"{elasticity:+0.0000;-0.0000;0.0000}"));
        if (moving.Length > 0)
            page.Append('\n').Append(table);
        if (report.Elasticities.Where(entry => entry.Value == 0).Select(entry => entry.Key).ToList() is [_, ..] idle)
            Say($"The elasticity is 0 for {Listed(idle)}.");
        if (report.Elasticities.Where(entry => double.IsNaN(entry.Value)).Select(entry => entry.Key).ToList() is [_, ..] undefined)
            Say($"There is none for {Listed(undefined)}, since any change leaves no R0.");
    }

    private void WriteSampling(GlobalSensitivity sampled)
    {
        string over = sampled.Spread is { } spread ? $"each parameter within {Numbers.Percent(spread, 4)} of its value"
            : "the parameters' own ranges";
        Section($"Over {Text(sampled.Values.Length)} Latin hypercube samples of {over}, {sampled.Outcome.Label} has mean "
            + $"{Text(sampled.Mean, 4)} and standard deviation {Text(sampled.StandardDeviation, 3)}; "
            + $"95% lie from {Text(sampled.Quantile(0.025), 4)} to {Text(sampled.Quantile(0.975), 4)}."
            + (sampled.ShareAboveOne is { } share ? $" It is above 1 in {Numbers.Percent(share, 3)}." : ""));
        var table = new TextTable("Parameter", "PRCC", "p-value");
        foreach ((Parameter parameter, PartialRank rank) in sampled.Varied.Zip(sampled.Ranks)
            .OrderByDescending(pair => Math.Abs(pair.Second.Coefficient)))
        {
            string coefficient = double.IsNaN(rank.Coefficient) ? "none"
                : FormattableString.Invariant($"{rank.Coefficient:+0.000;-0.000;0.000}");
            table.Add(parameter.Name, coefficient, rank.PValue < 0.001 ? "< 0.001" : Text(rank.PValue, 2));
        }

        page.Append('\n').Append(table);
    }
}
