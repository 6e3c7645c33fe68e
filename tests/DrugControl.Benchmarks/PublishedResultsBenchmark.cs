using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Uncertainty;

namespace DrugControl.Benchmarks;

/// <summary>
/// The opioids model's answers to the questions of published models, which docs/opioids.md sets beside theirs. Populations are the Census
/// Bureau's, and opioid deaths CDC WONDER's.
/// </summary>
internal sealed class PublishedResultsBenchmark : IBenchmark
{
    private const double Cohort = 100_000;

    private const string Nation2019 = "population: 328_239_523, deaths: {2019: 49_860}",
        Nation2021 = "population: 332_100_166, deaths: {2020: 68_630}";

    public string Name => "published";

    public void Run()
    {
        Console.WriteLine("| Question | Ours |\n|---|--:|");
        Cohorts();
        foreach (string medication in (string[])["methadone", "buprenorphine"])
        {
            Scenario scenario = Place(Nation2019, 2020, 1, 40, "objective: {other_cost: health_care}\nparameters: {strain: 0}");
            (Run idle, Run run) = (Held(scenario), Held(scenario, (medication, 0.1)));
            Show($"{medication}: health costs for a QALY", (run.Cost - idle.Cost) / (idle.Burden - run.Burden));
        }

        Show("Contingency management for a tenth of patients, 12 years: deaths averted",
            Averted(Place(Nation2021, 2021, 12), ("incentives", 0.1 / 0.6)));
        Naloxone();
        Scenario connecticut = Place("population: 3_565_287, deaths: {2019: 1_100}", 2020, 5);
        (string, double)[] both = [("buprenorphine", 1), ("methadone", 1)];
        Show("Connecticut, 5 years, most naloxone: % fewer", Fewer(connecticut, ("naloxone", 1)));
        Show("Connecticut, most medication: % fewer", Fewer(connecticut, both));
        Show("Connecticut, most medication in jail: % fewer", Fewer(connecticut, ("jail", 1)));
        Show("Connecticut, naloxone and medication: % fewer", Fewer(connecticut, [.. both, ("naloxone", 1)]));
        foreach (int years in (int[])[2, 5])
        {
            Scenario kentucky = Place("population: 4_508_271, deaths: {2020: 1_688}", 2021, years);
            double Last(Run run) => run.Indicators[Indicator.Deaths][^1];
            double left = Last(Held(kentucky, [.. both, ("incentives", 1), ("naloxone", 1)])) / Last(Held(kentucky));
            Show($"Kentucky, most medication, retention and naloxone: % fewer after {years} years", 100 * (1 - left));
        }

        Comparison nation = StrategyComparer.Compare(Place(Nation2019, 2020, 5, 0, $"discount: 0\n{UsData.Only()}"));
        PercentileBand band = UncertaintyAnalysis.Run(nation, 4000).Strategies[0].Bands[Indicator.Deaths];
        Show("US deaths, 2020 to 2024, from those of 2019", nation.Strategies[0].Run!.Deaths!.Value);
        Show("The low end of their interval", 5 * band.Low.Average());
        Show("The high end", 5 * band.High.Average());
    }

    /// <summary>With no programme the model is linear, so a cohort's course is what adding it changes. Nobody enters treatment later.</summary>
    private static void Cohorts()
    {
        Scenario Adding(string initial) => Place($"{Nation2019}, in_treatment: 0", 2020, 5, 0, $"initial: {{{initial}}}");
        (double Overdoses, double All) Deaths(string initial)
        {
            (Run without, Run with) = (Held(Adding("")), Held(Adding(initial)));
            double left = with.Indicators[Indicator.Population][^1] - without.Indicators[Indicator.Population][^1];
            return (with.Deaths!.Value - without.Deaths!.Value, Cohort - left);
        }

        (double overdoses, double all) = Deaths("U: untreated + 100_000");
        Show("100,000 never treated, 5 years: overdose deaths", overdoses);
        Show("100,000 never treated, 5 years: all deaths", all);
        Show("Starting on methadone: % fewer overdose deaths", 100 * (1 - (Deaths("D: on_methadone + 100_000").Overdoses / overdoses)));
        Show("Starting on buprenorphine: % fewer", 100 * (1 - (Deaths("B: on_buprenorphine + 100_000").Overdoses / overdoses)));
    }

    private static void Naloxone()
    {
        Scenario none = Place($"{Nation2019}, naloxone_kits: 0", 2020, 10);
        Show("A kit a year for a fifth, where there were none: % fewer", Fewer(none, ("naloxone", 0.2)));
        Show("Kits for each death averted", Held(none, ("naloxone", 0.2)).ReachByControl["naloxone"].Sum() / Averted(none, ("naloxone", 0.2)));

        Scenario island = Place("population: 1_059_361, deaths: {2019: 240}", 2020, 3);
        double level = 3 * 10_000 / Held(island, ("naloxone", 1)).ReachByControl["naloxone"].Sum();
        Show("Rhode Island, 10,000 more kits a year: % fewer", Fewer(island, ("naloxone", level)));
        Show("Dollars for each death averted", Held(island, ("naloxone", level)).Spend / Averted(island, ("naloxone", level)));
        Show("US, 30% more naloxone: % fewer", Fewer(Place(Nation2019, 2020, 5), ("naloxone", 0.3 * 0.55)));
    }

    private static Scenario Place(string place, int start, int years, int followUp = 0, string more = "") =>
        UsData.Scenario($"{place}, deaths_from: opioids", start, years, $"follow_up: {followUp}\n{more}");

    private static Run Held(Scenario scenario, params (string Name, double Level)[] levels) => Simulator.SimulateSchedule(
        scenario, levels.ToDictionary(own => own.Name, IReadOnlyList<double> (own) => [.. Enumerable.Repeat(own.Level, scenario.Periods)]));

    private static double Averted(Scenario scenario, params (string, double)[] levels) =>
        Held(scenario).Deaths!.Value - Held(scenario, levels).Deaths!.Value;

    private static double Fewer(Scenario scenario, params (string, double)[] levels) =>
        100 * Averted(scenario, levels) / Held(scenario).Deaths!.Value;

    private static void Show(string question, double ours) => Console.WriteLine($"| {question} | {Numbers.Rounded(ours, 2)} |");
}
