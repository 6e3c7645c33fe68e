using DocumentFormat.OpenXml.Drawing;
using DocumentFormat.OpenXml.Drawing.Wordprocessing;
using DocumentFormat.OpenXml.Packaging;
using Chart = DrugControl.Reports.Charts.Chart;
using Pictures = DocumentFormat.OpenXml.Drawing.Pictures;
using Words = DocumentFormat.OpenXml.Wordprocessing;

namespace DrugControl.Reports.Writers.Word;

/// <summary>Adds charts to a Word file as pictures with alternative text.</summary>
internal sealed class WordPictures(MainDocumentPart part)
{
    private const float UnitsPerPixel = 9525;
    private const float Tallest = 880;

    private uint count;

    public Words.Run Add(Chart chart, byte[] png, float width, float scale)
    {
        string id = FormattableString.Invariant($"picture{++count}");
        using (var bytes = new MemoryStream(png))
            part.AddImagePart(ImagePartType.Png, id).FeedData(bytes);

        float height = chart.HeightAt(width), units = UnitsPerPixel * Math.Min(scale, Tallest / height);
        (long across, long down) = ((long)(width * units), (long)(height * units));
        var picture = new Pictures.Picture(
            new Pictures.NonVisualPictureProperties(
                new Pictures.NonVisualDrawingProperties { Id = count, Name = chart.Name },
                new Pictures.NonVisualPictureDrawingProperties()),
            new Pictures.BlipFill(new Blip { Embed = id }, new Stretch(new FillRectangle())),
            new Pictures.ShapeProperties(
                new Transform2D(new Offset { X = 0, Y = 0 }, new Extents { Cx = across, Cy = down }),
                new PresetGeometry { Preset = ShapeTypeValues.Rectangle }));
        return new Words.Run(new Words.Drawing(new Inline(
            new Extent { Cx = across, Cy = down },
            new DocProperties { Id = count, Name = chart.Name, Description = PageStyle.Printable(chart.AltText) },
            new Graphic(new GraphicData(picture) { Uri = "http://schemas.openxmlformats.org/drawingml/2006/picture" }))
        {
            DistanceFromLeft = 0,
            DistanceFromRight = 0,
        }));
    }
}
