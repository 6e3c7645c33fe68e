using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Dynamics;

public class SimulatorTests
{
    private const string Decay = """
        format: 1
        model:
          compartments: {U: 1000}
          parameters: {k: 0.3}
          controls: {care: {}}
          define: {prevalence: U, deaths: 0.1 * U}
          flows:
            quit: U -> ; (k + care) * U
        horizon: 4
        periods: 2

        """;

    public static TheoryData<string> Cases => Repository.CasesWith("simulate");

    [Theory]
    [MemberData(nameof(Cases))]
    public void Matches_the_independent_integrator(string file)
    {
        var expected = Repository.Expected(file, "simulate");

        Run run = Simulator.Simulate(ScenarioFile.Load(Repository.Case(file)));

        Near.Equal((double)expected["burden"], run.Burden, 1e-8);
        foreach (var (name, value) in expected["final_state"].AsObject())
            Near.Equal((double)value, run.States[name][^1], 1e-8);
    }

    [Fact]
    public void People_are_conserved_and_never_negative() => RandomModels.ForAll(20, random =>
    {
        Scenario scenario = ScenarioFile.Parse(RandomModels.ClosedScenario(random));

        Run run = Simulator.SimulateSchedule(scenario, Schedule(("u", [1, 0, random.NextDouble()]), ("v", [0, random.NextDouble(), 1])));

        double start = run.States.Values.Sum(series => series[0]);
        for (int i = 0; i < run.Time.Count; i++)
            Near.Equal(start, run.States.Values.Sum(series => series[i]), 1e-12);
        Assert.All(run.States.Values, series => Assert.True(series.Min() >= 0));
    });

    [Fact]
    public void Discounting_follow_up_and_final_burden_match_the_closed_form()
    {
        Scenario scenario = ScenarioFile.Parse(Decay + """
            follow_up: 6
            start_time: 17
            discount: 0.05
            controls: {care: {cost: 50 + 200 * care, setup_cost: 30}}
            objective: {burden: U, final_burden: 2 * U, other_cost: 3 * U, value: 10}
            """);

        Run run = Simulator.SimulateSchedule(scenario, Schedule(("care", [0, 0.5])));

        double r = Math.Log(1.05), atTwo = 1000 * Math.Exp(-0.6), atFour = atTwo * Math.Exp(-1.6), atTen = atFour * Math.Exp(-1.8);
        double personYears = Integral(1000, 0.3 + r, 2) + (Integral(atTwo, 0.8 + r, 2) / Math.Pow(1.05, 2))
            + (Integral(atFour, 0.3 + r, 6) / Math.Pow(1.05, 4));
        double programme = Integral(50, r, 2) + ((30 + Integral(150, r, 2)) / Math.Pow(1.05, 2));
        Near.Equal(personYears + (2 * atTen / Math.Pow(1.05, 10)), run.Burden, 1e-9);
        Near.Equal(programme + (3 * personYears), run.Cost, 1e-9);
        Near.Equal(100, run.SpendByPeriod[0], 1e-12);
        Near.Equal(330, run.SpendByPeriod[1], 1e-12);
        Assert.Equal([17, 27], [run.Time[0], run.Time[^1]]);
        Assert.Equal([19, 21], run.Time.GroupBy(t => t).Where(same => same.Count() == 2).Select(same => same.Key));

        static double Integral(double start, double rate, double length) => start * (1 - Math.Exp(-rate * length)) / rate;
    }

    [Fact]
    public void A_peak_between_samples_is_found()
    {
        // A -> B -> outside at rates 50 and 25: B peaks at half of A's start.
        Run run = Simulator.Simulate(ScenarioFile.Parse("""
            format: 1
            model:
              compartments: {A: 1000, B: 0}
              define: {prevalence: B}
              flows: {start: A -> B; 50 * A, stop: B -> ; 25 * B}
            horizon: 20
            constraints: {always: [B <= 499.9]}
            """));

        Near.Equal(500, run.PeakPrevalence.Value, 1e-6);
        Assert.False(run.IsWithinLimits);
    }

    [Fact]
    public void A_small_compartment_is_as_accurate_as_a_large_one()
    {
        Run run = Simulator.Simulate(ScenarioFile.Parse("""
            format: 1
            model:
              compartments: {Many: 1e9, Few: 1}
              equations: {Few: 0.5 * Few * (1 - Few / 1000)}
            horizon: 15
            """));

        Near.Equal(1000 / (1 + (999 * Math.Exp(-7.5))), run.States["Few"][^1], 1e-7);
    }

    [Fact]
    public void Divergence_names_the_time_and_the_compartment()
    {
        Scenario scenario = ScenarioFile.Parse("format: 1\nmodel: {compartments: {calm: 1, wild: 0.5}, equations: {wild: wild^2}}\nhorizon: 3");

        var failure = Assert.Throws<NoAnswerException>(() => Simulator.Simulate(scenario));

        Assert.Equal(NoAnswerReason.Diverged, failure.Reason);
        Assert.Contains("t = 2: compartment wild", failure.Message);
    }

    [Fact]
    public void Regions_add_up_and_share_the_budget()
    {
        Scenario scenario = ScenarioFile.Parse(Decay + """
            controls: {care: {cost: 100 * care}}
            objective: {burden: U}
            budget: {total: 700}
            regions: {North: {U: 500}, South: {k: 0.5}}
            """);

        Run run = Simulator.SimulateSchedule(scenario, Schedule(("care", [1, 1])));

        Near.Equal((500 * Math.Exp(-5.2)) + (1000 * Math.Exp(-6)), run.States["U"][^1], 1e-8);
        Near.Equal(400, run.Regions["North"].Spend, 1e-12);
        Assert.False(run.IsWithinLimits);
    }

    [Fact]
    public void A_schedule_of_the_wrong_shape_is_refused()
    {
        Scenario scenario = ScenarioFile.Parse(Decay);

        Assert.Contains("2 periods", Assert.Throws<InputException>(() => Simulator.SimulateSchedule(scenario, Schedule(("care", [1])))).Message);
        Assert.Contains("care", Assert.Throws<InputException>(() => Simulator.SimulateSchedule(scenario, Schedule(("cure", [1, 1])))).Message);
    }

    private static Dictionary<string, IReadOnlyList<double>> Schedule(params (string Name, double[] Levels)[] rows) =>
        rows.ToDictionary(row => row.Name, IReadOnlyList<double> (row) => row.Levels);
}
