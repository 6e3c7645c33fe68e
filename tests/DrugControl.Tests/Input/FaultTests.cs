using DrugControl.Input;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Input;

public class FaultTests
{
    // Each row: a piece of the small scenario, the slip that replaces it, the text under the caret, and part of the message and of
    // the mend.
    [Theory]
    [InlineData("gamma: 0.2", "gamma: 0.2\n    gamma: 0.3", "gamma: 0.3", "given twice: it is also on line 6", "Remove or rename")]
    [InlineData("gamma: 0.2", "gamma: 0.2\n    S: 2", "S: 2", "already a compartment, on line 3", "Rename")]
    [InlineData("gamma: 0.2", "gamma: 0.2\n    t: 2", "t: 2", "'t' is the time", "another name")]
    [InlineData("gamma: 0.2", "gamma: 0.2\n    death rate: 2", "death rate", "cannot be a name", "letters, digits or _")]
    [InlineData("gamma: 0.2", "gamma: 0.1-0.3", "0.1-0.3", "looks like a range", "one value")]
    [InlineData("gamma: 0.2", "gamma: 2 * beta", "2 * beta", "needs a number", "Leave out units and names")]
    [InlineData("N: S + I", "N: S + M\n    M: 2 * N", "N", "M -> N -> M", "in terms of compartments")]
    [InlineData("N: S + I", "N: S + I + 0 * N", "N", "N -> N", "in terms of compartments")]
    [InlineData("50 * care", "50 care", "care * I", "operator is missing", "write 50 * care")]
    [InlineData("beta * S * I", "beta(S) * I", "beta(", "not a function", "beta * (...)")]
    [InlineData("beta * S * I", "betaS * I", "betaS", "not defined", "write beta * S")]
    [InlineData("gamma + care", "gama + care", "gama", "'gama' is not defined", "Did you mean 'gamma'?")]
    [InlineData("I / N", "I / N + 0 * gone", "gone", "not defined", "Add it under 'parameters'")]
    [InlineData("50 * care * I", "\"50 * (care * I\"", "(care", "never closed", "Add ')'")]
    [InlineData("S + I", ">\n      S +\n      i", "i", "'i' is not defined", "Did you mean 'I'?")]
    [InlineData("S -> I;", "S -> J;", "J;", "no compartment 'J'", "The compartments are S and I")]
    [InlineData("S -> I;", "S -> I", "S -> I", "lacks its semicolon", "FROM -> TO; rate")]
    [InlineData("S -> I;", "S -> S;", "S -> S", "ends where it starts", "FROM -> TO")]
    [InlineData("discount: 0.03", "discount: 3", "3", "means 300% a year", "write 3% or 0.03")]
    [InlineData("discount: 0.03", "discount: 0,03", ",03", "comma cannot stand here", "decimals with a point")]
    [InlineData("discount: 0.03", "dicsount: 0.03", "dicsount", "not a key", "Did you mean 'discount'?")]
    [InlineData("discount: 0.03", "flows: {}", "flows", "not a key", "belongs in the model")]
    [InlineData("horizon: 4", "horizn: 4", "horizn", "not a key", "Did you mean 'horizon'?")]
    [InlineData("horizon: 4", "horizon: 4 years", "4 years", "needs a number", "Leave out units")]
    [InlineData("horizon: 4", "horizon: 0", "0", "must be above 0", "positive")]
    [InlineData("horizon: 4", "horizon:", "", "has no value", "Give it a number")]
    [InlineData("horizon: 4", "horizon: .nan", ".nan", "needs a number", "such as 0.5")]
    [InlineData("periods: 2", "periods: 2.5", "2.5", "'periods' is 2.5", "whole number")]
    [InlineData(
        "total: 5000", "per_period: [1, 2, 3]", "[1, 2", "has 3 values, but the scenario has 2 periods", "one value for each period")]
    [InlineData("total: 5000", "per_period: [1,000, 2000]", ",000", "splits this number", "1_000")]
    [InlineData("total: 5000", "per_period: [1,500, 2500]", ",500", "splits this number", "1_000")]
    [InlineData("total: 5000", "total: 1,500,000", ",500", "splits this number", "1_000")]
    [InlineData("total: 5000", "total: -1", "-1", "cannot be negative", "0 or more")]
    [InlineData("total: 5000", "total:5000", "total:5", "not a key", "space after the colon")]
    [InlineData("{total: 5000}", "5000", "5000", "must say what it limits", "{total:")]
    [InlineData("50 * care * I", "50 * min(care, I)", ", I)", "ends the value at this comma", "in quotes")]
    [InlineData("label: Care", "label: Care, and more", ", and more", "ends the value at this comma", "in quotes")]
    [InlineData("label: Care", "label: Care, cost: 3", "cost", "not a key", "scenario's own 'controls'")]
    [InlineData("label: Care", "min: 2", "2", "is above its 'max'", "default to 0 and 1")]
    [InlineData("I: 100", "I: -100", "-100", "cannot be negative", "0 or more")]
    [InlineData("I: 100", "I: N / 10", "N / 10", "may depend only on parameters", "in terms of parameters")]
    [InlineData("S: 900, I: 100", "S: 0, I: 0", "N", "'onset' divides by zero at the start, where N is 0", "guard")]
    [InlineData("burden: I", "burden: log(care)", "care)", "logarithm of 0", "log(b + 0.01)")]
    [InlineData("burden: I", "burden: I, minimize: costs", "costs", "cannot be 'costs'", "Did you mean 'cost'?")]
    [InlineData("care * I}", "care * I, levels: [0, 50]}", "50]", "outside the bounds of 'care', 0 to 1", "write 50%")]
    [InlineData("care * I}", "care * I, fixed: [0, 0, 0]}", "[0, 0", "has 3 levels", "at most one")]
    [InlineData("care * I}", "care * I, min_spend: 9, max_spend: 1}", "9,", "above its 'max_spend'", "Correct one")]
    [InlineData("format: 1", "format: 2\nfuture: 1", "2", "newer format", "Update DrugControl")]
    [InlineData("periods: 2", "parameters: {bta: 3}", "bta", "no formula uses it", "Did you mean 'beta'?")]
    [InlineData("periods: 2", "parameters: {S: 3}", "S: 3", "is a compartment", "under 'initial'")]
    [InlineData("periods: 2", "initial: {beta: 3}", "beta", "is a parameter, not a compartment", "S and I")]
    [InlineData("periods: 2", "strategies: {A: {cure: 1}}", "cure", "no control 'cure'", "Did you mean 'care'?")]
    [InlineData("periods: 2", "strategies: {A: {care: optimum}}", "optimum", "cannot be 'optimum'", "Did you mean 'optimal'?")]
    [InlineData("periods: 2", "strategies: {No intervention: {care: 1}}", "No inter", "every control at 0", "another name")]
    [InlineData("periods: 2", "constraints: {always: [I < 5]}", "< 5", "cannot use '<'", "a <= b")]
    [InlineData("periods: 2", "constraints: {always: [0 <= I <= 5]}", "<= 5", "one comparison", "two constraints")]
    [InlineData("periods: 2", "constraints: {total: [onset <= N]}", "N]", "depends on 'I'", "limit on the right")]
    [InlineData("periods: 2", "constraints: [I <= 5]", "[I", "must say when it holds", "always")]
    [InlineData("periods: 2", "correlations: [[beta, gamma, 0.5]]", "gamma", "has no distribution", "Give it a range")]
    [InlineData("periods: 2", "regions: {North: {bta: 1}}", "bta", "cannot set 'bta'", "Did you mean 'beta'?")]
    [InlineData("periods: 2", "regions: {North: {S: -1}}", "-1", "cannot be negative", "0 or more")]
    [InlineData("periods: 2", "regions: nowhere.csv", "nowhere", "no file", "relative to the scenario's folder")]
    [InlineData("range: [0.3, 0.7]", "range: [0.7, 0.3]", "[0.7", "not below its high end", "[low, high]")]
    [InlineData("range: [0.3, 0.7]", "sd: 0.1", "0.1}", "has no 'sd'", "distribution: normal")]
    [InlineData("range: [0.3, 0.7]", "distribution: beta, sd: 0.6", "0.6}", "is this wide", "below 0.5")]
    [InlineData("range: [0.3, 0.7]", "range: [0.6, 0.7], distribution: triangular", "[0.6", "outside its range", "Widen")]
    [InlineData("I: 100}", "I: 100", "{S: 900", "'{' is never closed", "Add the '}'")]
    [InlineData("[0.3, 0.7]", "[0.3, 0.7", "[0.3", "'[' is never closed", "Add the ']'")]
    [InlineData("  define:", "\tdefine:", "\tdefine", "indented with a tab", "spaces")]
    [InlineData("    gamma: 0.2", "   gamma: 0.2", "gamma", "not indented like", "Line it up")]
    [InlineData("    gamma: 0.2", "     gamma: 0.2", "gamma", "not indented like", "Line it up")]
    [InlineData("horizon: 4", "horizon:4", "horizon", "not of the form key: value", "a colon and a space")]
    [InlineData("periods: 2", "title: A plan: the first", ": the first", "colon as the end of a key", "in quotes")]
    [InlineData("periods: 2", "title: \"A plan", "\"A plan", "quote is never closed", "closing quote")]
    [InlineData("periods: 2", "---\nperiods: 2", "periods", "second document", "remove the '---'")]
    public void A_slip_gives_one_fault_with_its_place_and_mend(string piece, string slip, string underCaret, string message, string mend)
    {
        string yaml = Samples.With(piece, slip);
        Diagnostic fault = Assert.Single(Samples.Faults(yaml));
        Assert.Contains(message, fault.Message, StringComparison.Ordinal);
        Assert.Contains(mend, fault.Mend, StringComparison.Ordinal);
        Assert.StartsWith(underCaret, yaml.Split('\n')[fault.Line - 1][(fault.Column - 1)..], StringComparison.Ordinal);
    }

    [Fact]
    public void A_fault_shows_its_line_with_a_caret() => Assert.Equal(
        "scenario:16:11: error: 'discount: 3' means 300% a year.\n    discount: 3\n              ^\n  For 3 per cent, write 3% or 0.03.",
        Samples.Faults(Samples.With("0.03", "3"))[0].ToString());

    [Fact]
    public void All_faults_come_at_once_in_the_order_of_the_file()
    {
        string yaml = Samples.With("I: 100", "I: -100").Replace("gamma: 0.2", "gamma: 0").Replace("(gamma + care) * I", "S / gamma")
            .Replace("periods: 2", "parameters: {bta: 1}").Replace("0.03", "3").Replace("50 * care", "50 care").Replace("total", "totl");
        Assert.Equal([3, 13, 15, 16, 18, 20], Samples.Faults(yaml).Select(fault => fault.Line));
    }

    [Fact]
    public void Faults_in_a_model_file_name_that_file_and_do_not_hide_the_scenarios()
    {
        using var folder = new TempFolder();
        string model = folder.Write("model.yaml", "format: 1\ncompartments: {S: 1}\nflows:\n  out: S -> ; k * S\n");
        IReadOnlyList<Diagnostic> faults = Samples.Faults("format: 1\nmodel: model.yaml\nhorizon: -1\n", folder.Root);
        Assert.Equal([(model, 4), (folder.PathOf("scenario"), 3)], faults.Select(fault => (fault.File, fault.Line)));
    }

    [Fact]
    public void A_model_that_cannot_be_found_does_not_make_every_name_unknown()
    {
        Diagnostic fault = Assert.Single(
            Samples.Faults("format: 1\nmodel: light-hevy\nhorizon: 1\ncontrols: {care: {cost: H}}\ninitial: {H: 1}"));
        Assert.Equal("Did you mean 'light-heavy'?", fault.Mend);
    }

    // With correlations r, r and -r, the determinant is 1 - 3r² - 2r³, which changes sign at r = 0.5.
    [Theory]
    [InlineData("0.49", true)]
    [InlineData("0.51", false)]
    public void Correlations_must_be_possible_together(string r, bool arePossible)
    {
        string yaml = Samples.With("gamma: 0.2", "gamma: {value: 0.2, range: [0, 1]}\n    k: {value: 1, range: [0, 2]}")
            + $"correlations: [[beta, gamma, {r}], [beta, k, {r}], [gamma, k, -{r}]]";
        if (arePossible)
            Assert.Equal(3, ScenarioFile.Parse(yaml).Correlations.Count);
        else
            Assert.Contains("not positive definite", Assert.Single(Samples.Faults(yaml)).Message, StringComparison.Ordinal);
    }
}
