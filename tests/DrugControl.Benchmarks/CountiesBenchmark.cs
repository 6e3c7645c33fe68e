using System.Diagnostics;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;
using static System.FormattableString;

namespace DrugControl.Benchmarks;

/// <summary>Plans every US county alone, with all nine programmes.</summary>
internal sealed class CountiesBenchmark : IBenchmark
{
    /// <summary>About what the national settlements come to over ten years, for each resident.</summary>
    public const double DollarsEach = 80;

    public string Name => "counties";

    public void Run()
    {
        if (UsData.IsMissing())
            return;
        List<Dictionary<string, string>> counties = UsData.Read("counties.csv");
        var clock = Stopwatch.StartNew();
        (double Averted, double Spent)?[] shares = [.. counties.AsParallel().AsOrdered().Select(Plan)];
        double[] averted = [.. shares.OfType<(double Averted, double)>().Select(share => share.Averted).Order()];
        Console.WriteLine(
            "| Counties | Failed | Deaths averted: least | Median | Most | Budget spent: least | Seconds |\n|--:|--:|--:|--:|--:|--:|--:|");
        Console.WriteLine(
            Invariant($"| {counties.Count} | {counties.Count - averted.Length} | {averted[0]:0.0%} | {averted[averted.Length / 2]:0.0%} | ")
            + Invariant($"{averted[^1]:0.0%} | {shares.Min(share => share?.Spent):0%} | {clock.Elapsed.TotalSeconds:F0} |"));
    }

    /// <summary>Deaths averted in all the years counted, as a share of those with no funding. A count that is not shown is under 10.</summary>
    private static (double, double)? Plan(Dictionary<string, string> county)
    {
        (string population, string deaths) = (county["population_2024"], county["drug_deaths_2020_2022"]);
        double budget = DollarsEach * UsData.Number(population);
        try
        {
            string count = deaths == "" ? "suppressed" : deaths;
            Scenario scenario = UsData.Scenario(
                $"population: {population}, deaths: {{2020-2022: {count}}}, suppressed: [0, 9], deaths_from: any-drug",
                2027,
                10,
                $"budget: {{total: {budget}}}\ninflation: 3%");
            Run run = Planner.Plan(scenario, new PlanOptions { WantsEvidence = false }).Run;
            return (1 - (run.Deaths!.Value / Simulator.Simulate(scenario).Deaths!.Value), run.Spend / budget);
        }
        catch (Exception failure) when (failure is Input.InputException or NoAnswerException)
        {
            Console.WriteLine($"{county["county"]}, {county["state"]}: {failure.Message}");
            return null;
        }
    }
}
