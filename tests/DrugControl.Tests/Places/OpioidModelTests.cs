using DrugControl.Analysis;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Tests.Support;
using DrugControl.Uncertainty;
using static System.FormattableString;

namespace DrugControl.Tests.Places;

public class OpioidModelTests
{
    private const string NoProgrammes = "programmes: {school: off, media: off, counseling: off, incentives: off, buprenorphine: off, "
        + "methadone: off, jail: off, housing: off, naloxone: off}";

    private static Run Held(Scenario scenario, string programme, double level) => Simulator.SimulateSchedule(
        scenario, new Dictionary<string, IReadOnlyList<double>> { [programme] = [.. Enumerable.Repeat(level, scenario.Periods)] });

    private static double DeathsAtStart(Run run) => run.Indicators[Indicator.Deaths][0];

    [Fact]
    public void With_no_funding_any_place_stays_as_it_is_in_any_draw()
    {
        var random = new Random(1);
        for (int seed = 0; seed < 25; seed++)
        {
            double people = Math.Round(Math.Pow(10, 2 + (6.5 * random.NextDouble()))),
                deaths = Math.Floor(people * 0.0015 * random.NextDouble());
            string known = random.Next(2) == 0 ? "" : Invariant(
                $", in_treatment: {Math.Floor(people * 0.02 * random.NextDouble())}, naloxone_kits: 0");
            Scenario scenario = County.Of(Invariant($"population: {people}, deaths: {{2025: {deaths}}}, deaths_from: opioids{known}"));
            double[] values = DrawSet.Sample(scenario, 1, seed)[0].ToArray();
            scenario = scenario with
            {
                Model = scenario.Model with
                {
                    Parameters =
                    [.. scenario.Model.Parameters.Zip(values, (p, value) => p.Name == "trend" ? p : p with { Value = value })]
                },
            };

            Run run = Simulator.Simulate(scenario);

            Assert.All(run.States.Values, sizes => Near.Equal(sizes[0], sizes[^1], 1e-7, 1e-9 * people));
            Assert.All(run.States.Values, sizes => Assert.True(sizes[0] >= 0));
            Near.Equal(people, run.Indicators[Indicator.Population][^1], 1e-8);
            Near.Equal(scenario.Parameter("counted_deaths").Value * 14, run.Deaths.Value, 1e-7);
        }
    }

    [Fact]
    public void A_place_ten_times_the_size_has_ten_times_the_results()
    {
        // The estimate of deaths leans a little on the usual rate, so it is stated here.
        Run Funded(double times)
        {
            Scenario scenario = County.Of(
                Invariant($"population: {times * 600_000}, deaths: {{2025: {times * 200}}}, deaths_from: opioids"),
                Invariant($"parameters: {{counted_deaths: {times * 200}}}"));
            return Simulator.SimulateGrants(
                scenario, scenario.ControlNames.ToDictionary(name => name, IReadOnlyList<double> (_) => [.. Enumerable.Repeat(times * 3e5, 4)]));
        }

        (Run small, Run large) = (Funded(1), Funded(10));

        Near.Equal(10 * small.Deaths.Value, large.Deaths.Value, 1e-7);
        Near.Equal(10 * small.Cost, large.Cost, 1e-7);
    }

    [Fact]
    public void Treatment_in_jail_cuts_deaths_by_its_reach_times_its_marked_down_effect()
    {
        Scenario scenario = County.Of(County.Usual + ", in_treatment: 0");

        double left = DeathsAtStart(Held(scenario, "jail", 0.5)) / DeathsAtStart(Simulator.Simulate(scenario));

        Near.Equal(0.13 * 0.6 * 0.5 * (1 - Math.Pow(0.48, 0.7)), 1 - left, 2e-3);
    }

    [Fact]
    public void Prevention_takes_years_and_naloxone_has_falling_returns()
    {
        Scenario scenario = County.Of();
        Run idle = Simulator.Simulate(scenario);
        double Averted(Run run) => idle.Deaths.Value - run.Deaths.Value;
        Run school = Held(scenario, "school", 1);
        double Fewer(double time) => DeathsAtStart(idle) - school.Indicators[Indicator.Deaths][school.Time.ToList().FindIndex(t => t >= time)];

        Assert.InRange(Fewer(2), 0, 0.02 * Fewer(14));
        Assert.InRange(Averted(Held(scenario, "naloxone", 1)) / Averted(Held(scenario, "naloxone", 0.5)), 1, 1.4);
    }

    [Fact]
    public void A_stay_on_medication_is_paid_for_once()
    {
        Scenario scenario = County.Of(
            more: "discount: 0\nparameters: {strain: 0}\nobjective: {burden: B, other_cost: medication_cost - methadone_price * D}");

        Run run = Held(scenario, "buprenorphine", 0.5);

        Assert.True(run.Spend > 1e6);
        Near.Equal(7900 * run.Burden, run.Cost, 1e-7);
    }

    [Fact]
    public void The_interval_of_deaths_is_that_of_the_stated_drift()
    {
        Comparison comparison = StrategyComparer.Compare(County.Of("population: 4e7, deaths: {2025: 9000}, deaths_from: opioids", NoProgrammes));

        PercentileBand band = UncertaintyAnalysis.Run(comparison, 4000).Strategies[0].Bands[Indicator.Deaths];

        // The start is a year and a half from the middle of the count.
        double spread = 1.96 * 0.8 * (1 - Math.Exp(-1.5 / 3));
        Near.Equal(9000 * Math.Exp(-spread), band.Low[0], 0.04);
        Near.Equal(9000 * Math.Exp(spread), band.High[0], 0.04);
    }

    [Fact]
    public void Local_figures_narrow_the_interval_of_deaths_averted()
    {
        double Width(string figures)
        {
            Scenario scenario = County.Of(
                County.Usual + figures,
                    "parameters: {trend: 0, naloxone_ratio: 0.87}\nstrategies: {Mix: {naloxone: 500_000, buprenorphine: 1_500_000}}");
            Estimate averted = UncertaintyAnalysis.Run(StrategyComparer.Compare(scenario), 2000)
                .Strategies.Single(s => s.Name == "Mix").DeathsAverted;
            return averted.High - averted.Low;
        }

        Assert.True(Width(", with_disorder: 21_000, in_treatment: 2800, naloxone_kits: 11_500") < 0.8 * Width(""));
    }

    [Theory]
    [InlineData(60, 0)]
    [InlineData(5_000, 3)]
    [InlineData(340e6, 54_000)]
    public void A_place_of_any_size_gets_a_plan_that_averts_some_of_its_deaths(double people, int deaths)
    {
        Scenario scenario = County.Of(Invariant($"population: {people}, deaths: {{2025: {deaths}}}, deaths_from: opioids"))
            .WithBudget(30 * people);

        Run run = Planner.Plan(scenario).Run;

        Assert.InRange(run.Deaths.Value / Simulator.Simulate(scenario).Deaths.Value, 0.8, 0.999);
        Assert.True(run.IsWithinLimits);
        Assert.Null(PopulationGrowth.Of(scenario, run));
    }

    [Theory]
    [InlineData("initial: {S: 500_000, M: 12_000}", true)]
    [InlineData("regions: {Whole: {}, Small: {S: 500_000}}", true)]
    [InlineData("", false)]
    public void Check_warns_of_a_model_whose_sizes_were_scaled_and_not_its_inflow(string scaled, bool warns)
    {
        using var folder = new TempFolder();
        string path = folder.Write("s.yaml", $"format: 1\nmodel: us-opioids\nhorizon: 30\n{scaled}");

        ToolResult result = Tool.Run("check", path);

        Assert.Equal((0, warns), (result.Status, result.Errors.Contains("grows from")));
    }
}
