using DrugControl.Calibration;
using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Tests.Support;
using static System.FormattableString;

namespace DrugControl.Tests.Time;

/// <summary>Conditions and inputs over time, from the file to each command.</summary>
public class TimeFormulaTests
{
    private const string Model = """
        format: 1
        model:
          compartments: {U: 100}
          parameters: {supply: {value: 1, label: Supply}, k: {value: 0.1, range: [0.05, 0.2]}}
          controls: {u: {}}
          flows:
            onset: -> U; 10 * supply
            quit: U -> ; (k + if(t >= 2, u, 0)) * U
        horizon: 10
        controls: {u: {cost: 50 * u^2}}
        objective: {burden: supply}

        """;

    [Theory]
    [InlineData("if(t < 2, 5, 7)", 7)]
    [InlineData("if(t <= 2, 5, 7)", 5)]
    [InlineData("if(t ≥ 2, 5, 7)", 5)]
    [InlineData("if(t > 2, log(t - 2), 7)", 7)]
    [InlineData("if * if(if > t, if, 0)", 9)]
    [InlineData("1 + if(1 < 2, t, 0)^2", 5)]
    public void A_condition_picks_its_branch_and_if_is_still_a_name(string text, double expected)
    {
        Expr formula = ExpressionParser.Parse(text);
        Assert.Equal(expected, formula.Evaluate(name => name == "t" ? 2 : 3));
        double[] compiled = [0];
        Kernel.Compile([formula], ["t"], ["if"]).Evaluate([2], [3], compiled);
        Assert.Equal(expected, compiled[0]);
    }

    [Fact]
    public void A_branch_that_is_not_taken_has_no_slope_even_where_it_is_undefined()
    {
        Expr slope = ExpressionParser.Parse("x * if(t > 2, sqrt(t - 2) * x^2, x)").Gradient(["x"])[0];
        Assert.Equal(6, slope.Evaluate(name => name == "t" ? 1 : 3));
        Assert.Equal(54, slope.Evaluate(name => name == "t" ? 6 : 3));
    }

    [Theory]
    [InlineData("if(U > 50, 1, 0)", "depends on 'U'. A rate that jumps with a compartment")]
    [InlineData("if(quit > 5, 1, 0)", "depends on '")]
    [InlineData("if(u > 0, 1, 0)", "use 'setup_cost'")]
    [InlineData("if(t == 2, 1, 0)", "A condition uses <, <=, > or >=")]
    [InlineData("if(1 < t < 2, 1, 0)", "For a window")]
    [InlineData("if(t > 1 and t < 2, 1, 0)", "one 'if' inside another")]
    [InlineData("if(t, 1, 0)", "starts with a condition")]
    [InlineData("if(t > 1, 1)", "lacks a value")]
    [InlineData("(t > 1) * U", "first in if(")]
    public void An_unsound_or_misspelt_condition_is_refused_with_the_reason(string burden, string reason) =>
        Assert.Contains(reason, Refusal(Model.Replace("burden: supply", $"burden: \"{burden}\"")));

    [Fact]
    public void A_choice_between_the_two_sides_may_depend_on_a_compartment() => Near.Equal(
        300, Burden(Model.Replace("burden: supply", "burden: \"if(U / 2 > 30, 30, U / 2)\"")), 1e-9);

    [Fact]
    public void Comparing_t_with_a_calendar_year_is_warned_of() => Assert.Contains(
        "compare t with 3", Assert.Single(ScenarioFile.Parse(Model.Replace("t >= 2", "t >= 2030") + "start_year: 2027").Warnings));

    [Theory]
    [InlineData("inputs: {supply: {steps: {0: 1, 2.5: 0.4, 3: 2}}}", 2.5 + 0.2 + 14)]
    [InlineData("inputs: {supply: {lines: {4: 3, -4: 1, 12: 3}}}", 10 + 18)]
    [InlineData("start_year: 2027\ninputs: {supply: {steps: {2020: 0, 2029.5: 1}}}", 7.5)]
    [InlineData("start_year: 2027\nstart_time: 18\ninputs: {supply: {lines: {2027: 0, 2037: 1}}}", 5)]
    [InlineData("start_year: 2027\ninputs: {supply: {steps: {0: 0, 4: 1}}}", 6)]
    [InlineData("start_time: 2027\ninputs: {supply: {steps: {2027: 0, 2031: 1}}}", 6)]
    [InlineData(
        "start_year: 2027\ninputs:\n  supply:\n    lines: People\n    time: Year\n    where: {Area: B}\n    data: |\n      Area,Year,People\n"
        + "      A,2027,9\n      B,2037,\"3,000.0\"\n      B,2032,\n      B,2027,1000", 20_000)]
    public void An_input_follows_its_list_or_table_and_is_written_back(string lines, double integral)
    {
        Near.Equal(integral, Burden(Model + lines), 1e-9);
        Near.Equal(integral, Burden(ScenarioWriter.Write(ScenarioFile.Parse(Model + lines))), 1e-9);
    }

    [Fact]
    public void Calendar_years_follow_the_time_unit() => Near.Equal(
        4, Burden(Model.Replace("  compartments:", "  time_unit: month\n  compartments:")
            + "start_year: 2027\ninputs: {supply: {steps: {2027: 0, 2027.5: 1}}}"), 1e-9);

    [Theory]
    [InlineData("inputs: {supply: {steps: {3: 1}}}", "has no value before t = 3")]
    [InlineData("inputs: {supply: {steps: {2027: 1, 2030: 2}}}", "Add start_year: 2027")]
    [InlineData("start_year: 2027\ninputs: {supply: {steps: {0: 1, 2030: 2}}}", "mix values of t with calendar years")]
    [InlineData("start_year: 2027\nstart_time: 2000\ninputs: {supply: {steps: {1990: 1, 2030: 2}}}", "Add clock: year or clock: t")]
    [InlineData("inputs: {supply: [1, 2, 3]}", "'steps' or in straight 'lines'")]
    [InlineData("inputs: {supply: {steps: [1, 2]}}", "needs times with their values")]
    [InlineData("inputs: {supply: {steps: {0: 1, 0.0: 2}}}", "already has a value")]
    [InlineData("inputs: {suply: {steps: {0: 1}}}", "Did you mean 'supply'?")]
    [InlineData("inputs: {U: {steps: {0: 1}}}", "already a compartment")]
    [InlineData("inputs: {supply: {steps: {0: 1}}}\nparameters: {supply: 2}", "is an input, not a parameter")]
    [InlineData("inputs: {supply: {steps: {0: 1}}}\ninitial: {U: supply}", "may depend only on parameters")]
    public void An_input_that_is_in_doubt_is_refused(string lines, string reason) => Assert.Contains(reason, Refusal(Model + lines));

    [Fact]
    public void A_forecast_that_ends_early_is_warned_of() => Assert.Contains(
        "stays at 2 from then on", Assert.Single(ScenarioFile.Parse(Model + "inputs: {supply: {lines: {0: 1, 5: 2}}}").Warnings));

    [Fact]
    public void The_date_of_a_jump_is_fitted_and_inputs_are_carried_forward()
    {
        // U grows by 10 a year, and by 30 more from t = 3.4. The forecast rises by 1 a year from 0 in 2020.
        string rows = string.Concat(Enumerable.Range(1, 8).Select(t => Invariant($"    {2020 + t},{(10 * t) + (30 * Math.Max(0, t - 3.4))}\n")));
        Fit fit = Calibrator.Calibrate(ScenarioFile.Parse($$"""
            format: 1
            model:
              compartments: {U: 0}
              parameters: {date: 6.2, rise: 10}
              inputs: {forecast: {lines: {2020: 0, 2040: 20} } }
              flows: {onset: "-> U; 10 + if(t >= date, rise, 0)"}
            start_year: 2020
            horizon: 2
            objective: {burden: forecast}
            calibration:
              time: year
              series: {count: {stock: U, error: 1} }
              fit: {date: [0, 8], rise: [1, 100]}
              data: |
                year,count
            {{rows}}
            """));
        Near.Equal(3.4, fit.Fitted["date"], 1e-5);
        Near.Equal(30, fit.Fitted["rise"], 1e-5);

        // A straight line through five points with errors of 1 meets 0 with this error.
        Near.Equal(Math.Sqrt(0.2 + (2.6 * 2.6 / 10)) / 30, fit.StandardErrors["date"], 1e-3);
        Near.Equal(18, Burden(ScenarioWriter.Write(Calibrator.CarryForward(fit))), 1e-9);
    }

    [Fact]
    public void Every_command_takes_conditions_and_inputs()
    {
        using var folder = new TempFolder();
        string file =
            folder.Write("s.yaml", Model.Replace("burden: supply", "burden: U") + "inputs: {supply: {steps: {0: 1, 3: 2}, source: A report}}");
        Assert.Contains("supply: 2 values in steps, from 1 at t = 0 to 2 at t = 3", Tool.Run("check", file).Output);
        foreach (string command in new[] { "simulate", "optimize", "plan", "analyze" })
            Assert.Equal(0, Tool.Run(command, file).Status);
        Assert.Equal(0, Tool.Run("compare", file, "--draws", "50").Status);

        string derived = Tool.Run("derive", file).Output;
        Assert.Contains("if(t >= 2, u, 0)", derived);
        Assert.Contains("The input supply is a given function of time", derived);
        Expr best = ExpressionParser.Parse((string)Tool.Json("derive", file)["controls"]["u"]["optimum"]);
        Assert.Equal((0, 0.09), (best.Evaluate(name => name == "t" ? 1 : 3), Math.Round(best.Evaluate(_ => 3), 12)));

        Assert.Equal(0, Tool.Run("brief", file, "--format", "md", "--draws", "50", "--out", folder.PathOf("out")).Status);
        Assert.Matches(@"Supply.*2 values in steps.*A report", File.ReadAllText(folder.PathOf("out/brief.md")));
    }

    private static double Burden(string yaml) => Simulator.Simulate(ScenarioFile.Parse(yaml)).Burden;

    private static string Refusal(string yaml)
    {
        Diagnostic fault = Assert.Single(Assert.Throws<InputException>(() => ScenarioFile.Parse(yaml)).Diagnostics);
        Assert.True(fault.Line > 0);
        return $"{fault.Message} {fault.Mend}";
    }
}
