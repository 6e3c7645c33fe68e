using System.Text.Json.Nodes;
using Deque.AxeCore.Commons;
using DrugControl.Tests.Support;
using PuppeteerSharp;

namespace DrugControl.Tests.Web;

/// <summary>Uses the page in Chromium, as an analyst would. With DRUGCONTROL_SCREENS set to a folder, each screen is saved there.</summary>
public sealed class PageTests : IAsyncLifetime
{
    private const int Patience = 600_000, Laptop = 1000;

    private readonly TempFolder temp = new();
    private readonly Served served = new();
    private readonly List<string> strays = [];
    private IBrowser browser;
    private IPage page;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        served.Dispose();
        temp.Dispose();
    }

    [Fact]
    public async Task The_empty_form_leads_to_a_brief_that_equals_the_command_lines()
    {
        await Start();
        await Check("empty");
        await Click("[type=submit]", "failed");
        Assert.Equal("name", await page.EvaluateExpressionAsync<string>("document.activeElement.id"));
        Assert.Contains("Give the number of residents", await Text(".field:has(> #population)"));
        await Check("faults");

        // By keyboard alone, from the field that has the focus.
        await Keys("Lake County", "\t", "600,000", "\t", "2022: 305\n2023: 292\n2024: 225\n2025: 210",
            "\t", "\t", "\t", "\t", "24m", "\t", "2027");
        await page.Keyboard.PressAsync("Enter");
        await Until("done");
        Assert.Contains("95% interval", await Text("#key-deaths"));
        await Check("plan");

        await page.FocusAsync("#slider");
        await page.Keyboard.PressAsync("ArrowLeft");
        await page.ClickAsync("[id='on.media']");
        await Retype("price.jail", "3,100");
        await page.ClickAsync("#pins-box summary");
        await Retype("pins.school.3", "1.5m");
        await Until("done");
        Assert.Matches(@"^With these pins, the plan means about \S+ more deaths? over 20 years .*95% interval", await Text("#pins-words"));
        string shown = await Text("#results");
        await page.ReloadAsync();
        await Until("done");
        Assert.Equal(shown, await Text("#results"));
        Assert.Equal("22,800,000", await page.EvaluateExpressionAsync<string>("document.getElementById('budget').value"));

        await page.ClickAsync("#proposal-box summary");
        await Click("#proposal-copy", "done");
        Assert.StartsWith("The proposal averts as many deaths as the plan above.", await Text("#proposal-words"));
        await Paste("proposal.school.0", "9,000,000\t1m\r\n");
        await Until("done");
        Assert.Contains("over the budget", await Text("#proposal-words"));
        await Check("own-grants");

        string scenario = await Download("yaml", "lake-county.yaml"), brief = await Download("html", "lake-county-brief.html");
        Tool.Json("brief", scenario, "--out", temp.PathOf("command"));
        Assert.Equal(File.ReadAllText(temp.PathOf("command/brief.html")), File.ReadAllText(brief));
        JsonNode grants = Tool.Json("plan", scenario)["grants"];
        string[][] cells = await page.EvaluateExpressionAsync<string[][]>(
            "[...document.querySelectorAll('#grants tbody tr')].map(row => [...row.cells].slice(2).map(cell => cell.textContent))");
        Assert.Equal(
            grants.AsObject().Select(row => string.Join(' ', row.Value.AsArray())).Where(row => row.Trim('0', ' ') != "").Order(),
            cells.Select(row => string.Join(' ', row).Replace(",", "").Replace('–', '0')).Order());
        Assert.Equal((1.5e6, null), ((double)grants["school"][3], grants["media"]));
        Assert.Empty(strays);
    }

    [Fact]
    public async Task Files_open_and_their_text_stays_text()
    {
        const string Markup = "<img src=x onerror=document.title=1>";
        await Start();
        await Upload("#table-file", temp.Write("deaths.csv", $"Place,Year,Deaths\n{Markup},2025,12\nB,2025,40\n{Markup},2024,15\nB,2024,41\n"));
        await page.WaitForSelectorAsync("#question-2");
        await page.SelectAsync("#question-2", Markup);
        await page.WaitForExpressionAsync("document.getElementById('deaths').value === '2024: 15\\n2025: 12'");
        await Check("table");

        await Upload("#scenario-files", temp.Write("bad.yaml", $"format: 1\nmodel: {Markup}\nhorizon: 1"));
        await page.WaitForSelectorAsync("#open-failure:not(:empty)");
        Assert.Contains(Markup, await Text("#open-failure"));
        await Check("not-opened");

        await Upload("#scenario-files", temp.Write("good.yaml", $$"""
            format: 1
            title: {{Markup}}
            model: light-heavy
            horizon: 2
            periods: 2
            controls: {awareness: {label: "{{Markup}}", cost: 1000 * awareness^2, levels: [0, 0.5]}, counseling: {max: 0},
              treatment: {max: 0}, rehabilitation: {max: 0} }
            objective: {burden: L + H, value: 1e6}
            """));
        await Until("done");
        Assert.Equal((Markup, Markup + "\nLevels: 0.5, 0.5"), (await Text("#title"), (await Text("#grants tbody th")).Trim()));
        Assert.Equal((null, "DrugControl"), (await page.QuerySelectorAsync("img[src=x]"), await page.GetTitleAsync()));

        await page.SelectAsync("#built-in", "school");
        await page.ClickAsync("#open-built-in");
        await page.WaitForSelectorAsync("#own:not([hidden])");
        await Until("done");
        await Check("built-in");
        Assert.Empty(strays);
    }

    private async Task Start()
    {
        browser = await Chromium.Launch();
        page = await browser.NewPageAsync();
        page.DefaultTimeout = Patience;
        page.PageError += (_, error) => strays.Add(error.Message);
        page.Dialog += async (_, asked) => await asked.Dialog.Accept();
        page.Request += (_, sent) =>
        {
            if (!sent.Request.Url.StartsWith(served.Address.AbsoluteUri, StringComparison.Ordinal) && sent.Request.Url[..5] != "data:")
                strays.Add(sent.Request.Url);
        };
        await page.Client.SendAsync("Page.setDownloadBehavior", new { behavior = "allow", downloadPath = temp.Root });
        await page.SetViewportAsync(new ViewPortOptions { Width = 1440, Height = Laptop });
        await page.GoToAsync(served.Address.AbsoluteUri);
        await Until("new");
    }

    private Task<string> Text(string selector) => page.EvaluateFunctionAsync<string>("s => document.querySelector(s).innerText", selector);

    /// <summary>A failure ends the wait for a plan, so that it is reported and not waited out.</summary>
    private async Task Until(string state)
    {
        await page.WaitForSelectorAsync($"body[data-state={state}], body[data-state=failed]");
        Assert.True(state == await page.EvaluateExpressionAsync<string>("document.body.dataset.state"), await Text("#failure"));
    }

    private async Task Click(string selector, string state)
    {
        await page.ClickAsync(selector);
        await Until(state);
    }

    private async Task Keys(params string[] texts)
    {
        foreach (string text in texts)
            await (text == "\t" ? page.Keyboard.PressAsync("Tab") : page.Keyboard.TypeAsync(text));
    }

    private async Task Retype(string field, string text)
    {
        await page.EvaluateFunctionAsync("id => { document.getElementById(id).focus(); document.getElementById(id).select(); }", field);
        await Keys(text);
    }

    private async Task Paste(string field, string text) => await page.EvaluateFunctionAsync(
        """
        (id, text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData('text', text);
          document.getElementById(id).dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
        }
        """,
        field,
        text);

    private async Task Upload(string selector, string path) => await (await page.QuerySelectorAsync(selector)).UploadFileAsync(path);

    private async Task<string> Download(string format, string name)
    {
        await page.ClickAsync($"[data-format={format}]");
        await page.WaitForSelectorAsync("#file-busy[hidden]");
        Assert.StartsWith(name, await Text("#file-status"));
        Assert.True(SpinWait.SpinUntil(() => new FileInfo(temp.PathOf(name)) is { Exists: true, Length: > 0 }, Patience));
        return temp.PathOf(name);
    }

    /// <summary>On a phone and then on a laptop: nothing is wider than the screen, and axe-core finds nothing serious.</summary>
    private async Task Check(string screen)
    {
        await page.EvaluateExpressionAsync(new BundledAxeScriptProvider().GetScript() + ";0");
        foreach ((int width, int height) in new[] { (360, 740), (1440, Laptop) })
        {
            await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = height });
            string[] findings = await page.EvaluateExpressionAsync<string[]>(
                "axe.run().then(found => found.violations.filter(own => ['serious', 'critical'].includes(own.impact))"
                + ".map(own => `${own.id}: ${own.nodes[0].html}`))");
            if (Environment.GetEnvironmentVariable("DRUGCONTROL_SCREENS") is { } folder)
                await page.ScreenshotAsync(
                    Path.Combine(folder, FormattableString.Invariant($"{screen}-{width}.png")), new() { FullPage = true });
            Assert.True(findings.Length == 0, string.Join('\n', findings));
            Assert.Equal(width, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        }
    }
}
