using System.Diagnostics;
using System.Net.Http.Json;
using DrugControl.Web;

namespace DrugControl.Benchmarks;

/// <summary>How long the page waits after a change to one county's form: for the plan, and for its intervals.</summary>
internal sealed class PageBenchmark : IBenchmark
{
    // About the time that it takes to fill in the form, during which the server warms up.
    private static readonly TimeSpan Typing = TimeSpan.FromSeconds(15);

    private static readonly Dictionary<string, string> County = new()
    {
        ["name"] = "County",
        ["population"] = "600000",
        ["deaths"] = "2022:305,2023:292,2024:225,2025:210",
        ["budget"] = "24m",
        ["start_year"] = "2027",
    };

    private static readonly (string Field, string Text)[] Changes =
    [
        ("name", "County"), ("budget", "30m"), ("budget", "12m"), ("price.naloxone", "120"), ("on.media", "no"), ("on.naloxone", "no"),
        ("pins.housing.3", "400k"),
    ];

    public string Name => "page";

    public void Run()
    {
        using LocalPage page = LocalPage.Start(new PageOptions());
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Thread.Sleep(Typing);
        Console.WriteLine("| Change, each made once | Plan, s | Its CPU, s | Intervals, s | Their CPU, s |\n|---|--:|--:|--:|--:|");
        foreach ((string field, string text) in Changes)
        {
            var values = new Dictionary<string, string>(County) { [field] = text };
            using var request = new HttpRequestMessage(HttpMethod.Post, page.Address + "plan") { Content = JsonContent.Create(new { values }) };
            (long begun, TimeSpan used) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
            using HttpResponseMessage response = client.Send(request, HttpCompletionOption.ResponseHeadersRead);
            using var messages = new StreamReader(response.Content.ReadAsStream());
            Console.Write($"| {field} = {text} |");
            while (messages.ReadLine() is { } message)
            {
                (TimeSpan wall, TimeSpan cpu) = (Stopwatch.GetElapsedTime(begun), Environment.CpuUsage.TotalTime - used);
                if (message.StartsWith("{\"plan\"", StringComparison.Ordinal))
                    Console.Write($" {wall.TotalSeconds:F2} | {cpu.TotalSeconds:F2} |");
            }

            Console.WriteLine();
        }
    }
}
