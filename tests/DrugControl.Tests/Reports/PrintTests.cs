using System.Text;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Charts.Calibration;
using DrugControl.Reports.Writers.Pdf;
using DrugControl.Reports.Writers.Word;

namespace DrugControl.Tests.Reports;

public class PrintTests
{
    [Theory]
    [InlineData(PaperSize.A4, 210 / 25.4, 297 / 25.4)]
    [InlineData(PaperSize.Letter, 8.5, 11)]
    public void The_paged_formats_take_the_paper_that_is_asked_for(PaperSize paper, double inchesWide, double inchesHigh)
    {
        var brief = Briefed.Of() with { Paper = paper };
        Match box = Regex.Match(Encoding.Latin1.GetString(PdfWriter.Write(brief)), @"MediaBox \[0 0 (\d+)\S* (\d+)");
        using var word = WordprocessingDocument.Open(new MemoryStream(WordWriter.Write(brief)), false);
        PageSize size = word.MainDocumentPart!.Document!.Descendants<PageSize>().Single();

        Assert.Equal(72 * inchesWide, double.Parse(box.Groups[1].Value, provider: null), 1.0);
        Assert.Equal(72 * inchesHigh, double.Parse(box.Groups[2].Value, provider: null), 1.0);
        Assert.Equal(1440 * inchesWide, size.Width!.Value, 1.0);
        Assert.Equal(1440 * inchesHigh, size.Height!.Value, 1.0);
    }

    [Fact]
    public void The_error_bar_of_a_small_count_stops_at_zero()
    {
        var fit = new PastFit([new("Deaths", [new(2028, 1, 1, 2), new(2029, 9, 1, 8)])], 2, 1, []);
        var chart = (PanelChart)FitChart.Of(ScenarioFile.Parse(Briefed.Yaml()), fit);
        Assert.Equal([0, 9 - 1.96], chart.Panels[0].Marks.OfType<Points>().Single().Range!.Value.Low);
    }
}
