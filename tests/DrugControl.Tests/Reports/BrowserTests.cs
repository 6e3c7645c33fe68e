using DrugControl.Reports.Writers;
using DrugControl.Tests.Support;
using PuppeteerSharp;

namespace DrugControl.Tests.Reports;

/// <summary>Opens a brief from a file in Chromium.</summary>
public class BrowserTests
{
    [Fact]
    public async Task The_slider_moves_the_page_fits_a_phone_prints_its_front_on_one_sheet_and_needs_no_script()
    {
        using var temp = new TempFolder();
        string html =
            HtmlWriter.Write(Briefed.Of("strategies:", "budget: {total: 20000}", "title: <script>document.title = 'run'</script>"));
        string address = new Uri(temp.Write("brief.html", html)).AbsoluteUri;
        await using IBrowser browser = await Chromium.Launch();
        IPage page = await browser.NewPageAsync();
        Task<string> Shown(string selector) => page.EvaluateFunctionAsync<string>("s => document.querySelector(s).innerText", selector);
        await page.GoToAsync(address);

        Assert.StartsWith("<script>", await page.GetTitleAsync());
        Assert.Equal("$20,000 (the present budget)", await Shown("output"));
        Assert.Matches(@"600\s+person-years of use averted", await Shown(".slider"));

        // Half the money buys one year of treatment, which averts 100 × 3.5 person-years.
        await page.FocusAsync("input[type=range]");
        await page.Keyboard.PressAsync("ArrowLeft");
        await page.Keyboard.PressAsync("ArrowLeft");
        Assert.Equal("$10,000", await Shown("output"));
        Assert.Matches(@"(?s)350\s+person-years of use averted.*Treatment\s+10,000\s+–\s+–\s+–\s+10,000", await Shown(".slider"));
        Assert.DoesNotContain("600", await Shown(".slider"));

        string[] sheets = ReadBack.PdfPages(await page.PdfDataAsync(new PdfOptions { Format = PuppeteerSharp.Media.PaperFormat.Letter }));
        Assert.Contains("These are projections.", sheets[0]);
        Assert.Contains("We used a model", sheets[1]);

        await page.SetJavaScriptEnabledAsync(false);
        await page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 700 });
        await page.GoToAsync(address);
        Assert.Equal(360, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        Assert.True(
            await page.EvaluateExpressionAsync<bool>(
                "[...document.images].every(image => image.naturalWidth > 0 && image.naturalWidth <= 350)"));
        Assert.DoesNotContain("Move the slider", await Shown("main"));
        Assert.Matches(@"10,000\s+10,000\s+350", await Shown("[data-name=budgets]"));
    }
}
