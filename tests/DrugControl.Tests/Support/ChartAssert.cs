using DrugControl.Reports.Charts;
using SkiaSharp;

namespace DrugControl.Tests.Support;

internal static class ChartAssert
{
    /// <summary>Asserts that, on a page and on a phone, every label is inside the chart and clear of every other.</summary>
    public static void IsLegible(Chart chart)
    {
        foreach (float width in new[] { Chart.FullWidth, Chart.PhoneWidth })
        {
            var bounds = new SKRect(-0.5f, -0.5f, width + 0.5f, chart.HeightAt(width) + 0.5f);
            using var recorder = new SKPictureRecorder();
            var surface = new Surface(recorder.BeginRecording(bounds));
            chart.Draw(surface, width);
            Assert.NotEmpty(surface.Texts);
            foreach ((int i, DrawnText text) in surface.Texts.Index())
            {
                Assert.True(bounds.Contains(text.Box), $"'{text.Text}' is clipped in {chart.Name} at width {width}.");
                DrawnText other = surface.Texts.Take(i).FirstOrDefault(t => SKRect.Inflate(t.Box, -0.1f, -0.1f).IntersectsWith(text.Box));
                Assert.True(other is null, $"'{text.Text}' overlaps '{other?.Text}' in {chart.Name} at width {width}.");
            }
        }
    }
}
