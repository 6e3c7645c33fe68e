using static System.FormattableString;

namespace DrugControl.Benchmarks;

/// <summary>Whole processes with grants: one place with nine programmes, and counties that share a budget.</summary>
internal sealed class GrantsBenchmark : IBenchmark
{
    public string Name => "grants";

    public void Run()
    {
        Console.WriteLine("| Plan of 10 periods | Seconds | Peak MB |\n|---|--:|--:|");
        Show("One place, 9 programmes", Enumerable.Range(0, 3).Select(_ => Harness.Tool("plan", "opioids")).MinBy(result => result.Seconds)!);
        if (UsData.IsMissing())
            return;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("drugcontrol-");
        string path = Path.Combine(folder.FullName, "places.yaml");
        File.WriteAllText(path, Counties("KY", UsData.Programmes));
        Show("Kentucky's 120 counties, 9 programmes", Harness.Tool("plan", path));
        Show("The same, as a whole brief", Harness.Tool("brief", path, "--out", Path.Combine(folder.FullName, "brief")));
        File.WriteAllText(path, Counties(null, "buprenorphine", "methadone", "jail", "naloxone"));
        Show("3,144 counties, 4 programmes, with `--json`", Harness.Tool("plan", path, "--json"));
        folder.Delete(recursive: true);
    }

    private static void Show(string name, ProcessResult result) =>
        Console.WriteLine(Invariant($"| {name} | {result.Seconds:0.0#} | {result.PeakMegabytes:F0} |"));

    private static string Counties(string? state, params string[] programmes)
    {
        double people = UsData.Read("counties.csv").Where(row => state is null || row["state"] == state)
            .Sum(row => UsData.Number(row["population_2024"]));
        return Invariant($$"""
            format: 1
            model: opioids
            places:
              data: {{UsData.PathOf("counties.csv")}}
              where: { {{(state is null ? "" : $"state: {state}")}} }
              name: [county, state]
              population: population_2024
              deaths: { 2020-2022: drug_deaths_2020_2022 }
              deaths_from: any-drug
              subtotals: keep
            start_year: 2027
            years: 10
            budget: { total: {{CountiesBenchmark.DollarsEach * people}} }
            {{UsData.Only(programmes)}}
            """);
    }
}
