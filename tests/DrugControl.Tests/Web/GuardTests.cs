using System.Net;
using System.Net.NetworkInformation;
using System.Text;
using System.Text.Json.Nodes;
using DrugControl.Input;
using DrugControl.Input.Forms;
using DrugControl.Tests.Forms;
using DrugControl.Tests.Places;
using DrugControl.Tests.Support;
using DrugControl.Web;

namespace DrugControl.Tests.Web;

public class GuardTests
{
    [Fact]
    public void It_listens_on_loopback_alone_with_a_new_token_each_time()
    {
        using Served one = new(), other = new();

        IPEndPoint[] listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();

        Assert.Equal([IPAddress.Loopback], listeners.Where(own => own.Port == one.Address.Port).Select(own => own.Address));
        Assert.Matches("^/[0-9a-f]{32}/$", one.Address.AbsolutePath);
        Assert.NotEqual(one.Address.AbsolutePath, other.Address.AbsolutePath);
    }

    [Theory]
    [InlineData("/TOKEN/", null, null, 200)]
    [InlineData("/TOKEN/page.js", "localhost:PORT", "http://localhost:PORT", 200)]
    [InlineData("/TOKEN", null, null, 302)]
    [InlineData("/TOKEN/none.js", null, null, 404)]
    [InlineData("/TOKEN/download/none", null, null, 404)]
    [InlineData("/", null, null, 403)]
    [InlineData("/page.js", null, null, 403)]
    [InlineData("/TOKEN0/", null, null, 403)]
    [InlineData("/TOKEN/", "other.example:PORT", null, 403)]
    [InlineData("/TOKEN/", "127.0.0.1:1", null, 403)]
    [InlineData("/TOKEN/", null, "http://other.example", 403)]
    [InlineData("/TOKEN/", null, "http://127.0.0.1:1", 403)]
    [InlineData("/TOKEN/", null, "null", 403)]
    public async Task Only_its_own_names_and_token_are_admitted(string path, string? host, string? origin, int status)
    {
        using var served = new Served();
        string token = served.Address.AbsolutePath.Trim('/');
        string Filled(string text) => text?.Replace("TOKEN", token).Replace("PORT", FormattableString.Invariant($"{served.Address.Port}"));
        Task<HttpResponseMessage> Send(HttpMethod method, string more)
        {
            var request = new HttpRequestMessage(method, Filled(path) + more) { Content = new StringContent("{}") };
            request.Headers.Host = Filled(host);
            if (origin is not null)
                request.Headers.Add("Origin", Filled(origin));
            return served.Client.SendAsync(request);
        }

        HttpResponseMessage got = await Send(HttpMethod.Get, ""), posted = await Send(HttpMethod.Post, path.EndsWith('/') ? "open" : "");

        Assert.Equal(status, (int)got.StatusCode);
        Assert.Equal(status == 403, posted.StatusCode == HttpStatusCode.Forbidden);
        Assert.DoesNotContain(token, await got.Content.ReadAsStringAsync());
        Assert.StartsWith("default-src 'none'", got.Headers.GetValues("Content-Security-Policy").Single());
    }

    [Theory]
    [InlineData("model: DIR/model.yaml\nhorizon: 1")]
    [InlineData("model: light-heavy\nhorizon: 1\nregions: DIR/secret.csv")]
    [InlineData("model: light-heavy\nhorizon: 1\nregions: {data: DIR/secret.csv}")]
    [InlineData("model: light-heavy\nhorizon: 1\nstart_year: 2024\ninputs: {x: {steps: Deaths, time: Year, data: DIR/secret.csv}}")]
    [InlineData("model: opioids\nyears: 2\nstart_year: 2027\n"
        + "place: {population: 50000, deaths_from: opioids, data: DIR/secret.csv, time: Year, deaths: Deaths}")]
    [InlineData("model: opioids\nyears: 2\nstart_year: 2027\n"
        + "places: {name: name, population: S, deaths_from: opioids, data: DIR/secret.csv, time: Year, deaths: Deaths}")]
    [InlineData("model: light-heavy\nhorizon: 1\n"
        + "calibration: {data: DIR/secret.csv, time: Year, series: {Deaths: {stock: L, error: 1}}, fit: {L: [1, 9]}}")]
    public async Task An_uploaded_scenario_learns_nothing_of_the_files_that_it_names(string scenario)
    {
        using var temp = new TempFolder();
        using var served = new Served();
        string text = "format: 1\n" + scenario.Replace("DIR", temp.Root.Replace('\\', '/'));
        async Task<string> Upload() => (string)Served.Last(
            await served.Ask("open", new { files = new[] { new NamedFile(temp.PathOf("a.yaml"), Encoding.UTF8.GetBytes(text)) } }), "failure");

        string without = await Upload();
        temp.Write("model.yaml", "format: 1\ncompartments: {U: 1}");
        temp.Write("secret.csv", "name,Year,Deaths,S\nHidden,2024,12,50000\n");

        Assert.Contains("cannot read this computer's files", without);
        Assert.Equal(without, await Upload());

        // The same file, named on the command line, does reach them.
        Exception onDisk = Record.Exception(() => Standalone.Open(new InputFile(temp.Write("a.yaml", text))));
        Assert.DoesNotContain("There is no file", onDisk?.Message ?? "");
        Assert.DoesNotContain("There is no built-in", onDisk?.Message ?? "");
    }

    [Theory]
    [InlineData(1001)]
    [InlineData(1_000_000)]
    public async Task A_large_upload_is_refused(int bytes)
    {
        using var served = new Served(new PageOptions { UploadBytes = 1000 });
        string body = $$"""{"files": [{"name": "a.csv", "content": "{{Convert.ToBase64String(new byte[bytes])}}"}]}""";

        HttpResponseMessage response = await served.Client.SendAsync(
            new HttpRequestMessage(HttpMethod.Post, "table") { Headers = { ExpectContinue = true }, Content = new StringContent(body) });

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);
        Assert.StartsWith("The page takes files of up to 0.001 MB", await response.Content.ReadAsStringAsync());
    }

    [Theory]
    [InlineData("{")]
    [InlineData("null")]
    [InlineData("""{"values": null}""")]
    [InlineData("""{"files": [null]}""")]
    [InlineData("""{"files": [{"name": "a"}]}""")]
    public async Task A_garbled_request_is_refused(string body)
    {
        using var served = new Served();

        Assert.Equal(HttpStatusCode.BadRequest, (await served.Client.PostAsync("plan", new StringContent(body))).StatusCode);
    }

    [Fact]
    public async Task Work_is_capped_in_size_and_time()
    {
        using Served small = new(new PageOptions { Periods = 3 }), hasty = new(new PageOptions { WorkTime = TimeSpan.Zero });
        var request = new { values = Typed.County(), format = "html" };

        Assert.StartsWith("There are 4 budget periods, and the limit is 3.", (string)Served.Last(await small.Ask("plan", request), "failure"));
        Assert.StartsWith("There are 4 budget periods", (string)Served.Last(await small.Ask("file", request), "failure"));
        Assert.StartsWith("This was stopped after 0 minutes", (string)Assert.Single(await hasty.Ask("plan", request))["failure"]);
    }

    [Fact]
    public async Task A_newer_request_cancels_an_older_one_and_too_many_are_refused()
    {
        // Minutes of work, which therefore cannot end by itself between two requests.
        IEnumerable<string> rows =
            Enumerable.Range(1, 300).Select(i => FormattableString.Invariant($"Place {i},{20_000 + (i * i * 7)},{10 + (i / 3)}"));
        string table = string.Join("\\n", rows.Prepend("County,Population,2025"));
        string text =
            County.Text($"data: \"{table}\", name: County, population: Population, deaths_from: opioids, subtotals: keep", key: "places");
        using var served = new Served(new PageOptions { Jobs = 1, Opened = new ScenarioForm("state", text.Replace("years: 4", "years: 30")) });

        HttpResponseMessage older = await served.Begin("plan", new { tab = "a" });
        HttpResponseMessage other = await served.Begin("plan", new { tab = "b" });
        JsonNode[] newer = await served.Ask("plan", new { tab = "a", id = "blank", values = Typed.County() });

        JsonNode[] cut = await Served.Messages(older);
        Assert.Equal(HttpStatusCode.TooManyRequests, other.StatusCode);
        Assert.True((bool)cut[^1]["cancelled"]);
        Assert.Null(Served.Last(cut, "plan"));
        Assert.True((bool)newer[^1]["done"]);
    }

    [Fact]
    public void A_port_that_is_taken_or_a_faulty_file_is_bad_input()
    {
        using var served = new Served();

        ToolResult taken = Tool.Run("serve", "--no-browser", "--port", FormattableString.Invariant($"{served.Address.Port}"));
        ToolResult missing = Tool.Run("serve", "no-such.yaml", "--no-browser");

        Assert.Equal((2, 2), (taken.Status, missing.Status));
        Assert.Contains("Give another with --port", taken.Errors);
        Assert.Contains("There is no file or built-in scenario", missing.Errors);
    }
}
