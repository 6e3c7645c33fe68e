using System.IO.Compression;
using ClosedXML.Excel;
using DrugControl.Input.Tables;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Input.Tables.Trial;

namespace DrugControl.Tests.Input.Tables;

public class WorkbookTests
{
    [Theory]
    [InlineData("1")]
    [InlineData("2,3")]
    [InlineData("a")]
    [InlineData("(4)")]
    public void A_raised_footnote_is_no_part_of_a_number_a_time_or_a_heading(string mark)
    {
        Modeling.Scenario scenario = Observed(Book([["t", "y"], ["2011", "4000"]], sheet =>
        {
            foreach (string cell in new[] { "B1", "A2", "B2" })
                sheet.Cell(cell).GetRichText().AddText(mark).VerticalAlignment = XLFontVerticalTextAlignmentValues.Superscript;
        }));

        scenario.Covers(12, 12);
        Assert.Equal([4000], scenario.Values());
    }

    // Written by xlwt. A's cost is 4000 with a raised 1, B's is 20 with a bold 5, and North is merged over both.
    [Fact]
    public void The_old_format_has_raised_footnotes_and_merged_labels_too() => Assert.Equal(
        [4000, 205],
        InputTable.Read(
            Path.Combine(Repository.Root, "tests", "DrugControl.Tests", "Input", "Tables", "raised.xls"),
            new TableShape(["name", "cost"]),
            new() { Where = [new("group", ["North"])] }).Column("cost").Numbers());

    [Fact]
    public void A_label_that_is_merged_down_selects_each_of_its_rows() => Assert.Equal(
        [1, 2],
        Observed(
            Book([["t", "y", "sex"], [2011, 1, "All"], [2012, 2], [2011, 3, "Male"], [2012, 4, "Male"]], sheet => sheet.Range("C2:C3").Merge()),
            "time: t, where: {sex: All}").Values());

    [Fact]
    public void A_year_that_is_merged_down_is_each_rows_time() => Observed(
        Book([["t", "sex", "y"], [2011, "Men", 1], ["", "Women", 2]], sheet => sheet.Range("A2:A3").Merge()),
        "time: t, where: {sex: Women}").Covers(12, 12);

    [Fact]
    public void A_number_that_is_merged_down_is_refused() =>
        Refuses("each or for both", () => Regions(Book([["area", "n"], ["Ash", 10], ["Elm"]], sheet => sheet.Range("B2:B3").Merge())));

    [Fact]
    public void A_merged_header_of_two_rows_gives_its_years()
    {
        byte[] book = Book([["Title"], ["area", "Estimate"], ["", 2020, 2021], ["Ash", 10, 11]], sheet =>
        {
            sheet.Range("A2:A3").Merge();
            sheet.Range("B2:C2").Merge();
        });
        Assert.Equal(11, Assert.Single(Regions(book, "columns: {region: area, U: 2021}").Regions).Values["U"]);
    }

    [Theory]
    [InlineData("<f>2*3</f>", false, null)]
    [InlineData("<f>2*3</f><v/>", false, null)]
    [InlineData("<f>2*3</f><v>0</v>", true, null)]
    [InlineData("<f>2*3</f><v>6</v>", true, 6.0)]
    [InlineData("<f>2*0</f><v>0</v>", false, 0.0)]
    public void A_cap_whose_formula_was_never_worked_out_is_refused(string cell, bool asksForRecalculation, double? cap)
    {
        byte[] book = Book([["region", "max_budget"], ["Ash", 777]], _ => { });
        book = Edited(book, "xl/worksheets/sheet1.xml", "<x:v>777</x:v>", cell.Replace("<", "<x:").Replace("<x:/", "</x:"));
        book = asksForRecalculation ? Edited(book, "xl/workbook.xml", "<x:calcPr", "<x:calcPr fullCalcOnLoad=\"1\"") : book;
        if (cap is null)
            Refuses("'max_budget' is a formula with no saved value", () => Load(book, "regions: t"));
        else
            Assert.Equal(cap, Load(book, "regions: t").Regions[0].MaxBudget);
    }

    private static byte[] Book(object[][] rows, Action<IXLWorksheet> change)
    {
        using var book = new XLWorkbook(new MemoryStream(TableTests.Book(("Data", rows))));
        change(book.Worksheet(1));
        using var stream = new MemoryStream();
        book.SaveAs(stream);
        return stream.ToArray();
    }

    private static byte[] Edited(byte[] book, string part, string piece, string replacement)
    {
        using var stream = new MemoryStream();
        stream.Write(book);
        using (var package = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
        {
            string xml;
            using (var reader = new StreamReader(package.GetEntry(part).Open()))
                xml = reader.ReadToEnd();
            Assert.Contains(piece, xml);
            package.GetEntry(part).Delete();
            using var writer = new StreamWriter(package.CreateEntry(part).Open());
            writer.Write(xml.Replace(piece, replacement));
        }

        return stream.ToArray();
    }
}
