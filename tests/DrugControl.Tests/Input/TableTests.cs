using System.Text;
using ClosedXML.Excel;
using DrugControl.Input;
using DrugControl.Input.Tables;

namespace DrugControl.Tests.Input;

public class TableTests
{
    private static readonly string[] Wanted = ["name", "cost"];

    public static byte[] Book(params (string Name, object[][] Rows)[] sheets)
    {
        using var book = new XLWorkbook();
        foreach ((string name, object[][] rows) in sheets)
            book.AddWorksheet(name).Cell(1, 1).InsertData(rows);
        using var stream = new MemoryStream();
        book.SaveAs(stream);
        return stream.ToArray();
    }

    [Theory]
    [InlineData("name,cost\nZoë,1234.5\nB,-2000")]
    [InlineData("\uFEFFname\tcost\r\nZoë\t1234.5\r\nB\t-2000\r\n")]
    [InlineData("name,cost\rZoë,1234.5\rB,-2000\r")]
    [InlineData("sep=;\nname;cost\nZoë;1234,5\nB;-2.000\n")]
    [InlineData("name|cost\nZoë|1 234,5 €\nB|−2\u00A0000 €\n")]
    [InlineData(" Name , COST \n Zoë , \"$1,234.50\" \n\"B\",\"($2,000)\"\n")]
    [InlineData("name,Cost (USD),\nZoë,1'234.5,\nB,-2E+03,\n")]
    [InlineData("Costs, by name\n\"Made, 2027\",,\n\nname,cost\n\nZoë,1234.5\n,\n# a remark\nname,cost\nB,-2000*\n"
        + "\n* Estimated, roughly\nSource: us, 2027\n")]
    [InlineData("Name\n,name,remark,cost\n1,Zoë,\"two\nlines\",1234.5\n2,B,5\" pipe,-2000\nAll figures are made up\n")]
    [InlineData("```csv\nname,cost\n\e[32mZoë\e[0m\u00A0,1234.5\nB,-2000\n```\n")]
    public void Each_way_of_saving_a_table_reads_the_same(string text)
    {
        InputTable table = Read(text);
        Assert.Equal([1234.5, -2000], table.Column("cost").Numbers());
        Assert.Equal("Zoë", table.Column("name").Text(0));
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("windows-1252")]
    public void Other_encodings_read_the_same(string name)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var table = InputTable.Read("t", (byte[])[.. encoding.GetPreamble(), .. encoding.GetBytes("name;cost\nZoë;€ 1,5")], Wanted, new());
        Assert.Equal(("Zoë", 1.5), (table.Column("name").Text(0), table.Column("cost").Numbers()[0]));
    }

    [Fact]
    public void A_stray_byte_does_not_turn_UTF8_into_a_code_page()
    {
        var table = InputTable.Read("t", (byte[])[.. "name,cost\nZoë Bôn,1\nB"u8, 0xE9, .. ",2"u8], Wanted, new());
        Assert.Equal("Zoë Bôn", table.Column("name").Text(0));
        Assert.StartsWith("t:3: This line is not UTF-8", Assert.Single(table.Warnings("")), StringComparison.Ordinal);
    }

    [Fact]
    public void Only_a_row_whose_name_is_a_total_is_dropped()
    {
        InputTable table = Read("name,sex,cost\nA,Total,1\nTotal abstinence,Total,2\nTotal,Total,3");
        table.DropTotals(table.Column("name"));
        Assert.Equal([1, 2], table.Column("cost").Numbers());
    }

    [Theory]
    [InlineData("name,cost\nA,\"1,234\"\nB,\"2,23,94,023\"", 1234)]
    [InlineData("name,cost,rate\nA,\"1,234\",8.1", 1234)]
    [InlineData("name;cost;rate\nA;1,234;8,1", 1.234)]
    [InlineData("name;cost;rate\nA;1.234;8,1", 1234)]
    [InlineData("name;cost\nA;1,234\nB;0,125", 1.234)]
    [InlineData("name,cost\nA,1.234", 1.234)]
    [InlineData("name,cost\nA,\"$1,234\"", 1234)]
    [InlineData("name,cost\nA,12.5%", 0.125)]
    public void The_rest_of_the_table_settles_a_number_with_two_readings(string text, double expected) =>
        Assert.Equal(expected, Read(text).Column("cost").Numbers()[0]);

    [Theory]
    [InlineData("name,cost\nA,\"1,234\"", 1234, 1.234)]
    [InlineData("name;cost\nA;1.234", 1.234, 1234)]
    public void With_nothing_to_go_by_the_option_is_asked_for(string text, double withPoint, double withComma)
    {
        Assert.Contains("decimal: comma", Fault(text).Mend, StringComparison.Ordinal);
        Assert.Contains("--decimal comma", Fault(text, new() { OnCommandLine = true }).Mend, StringComparison.Ordinal);
        Assert.Equal([withPoint], Read(text, new() { Decimal = DecimalMark.Point }).Column("cost").Numbers());
        Assert.Equal([withComma], Read(text, new() { Decimal = DecimalMark.Comma }).Column("cost").Numbers());
    }

    [Fact]
    public void Missing_values_are_counted_and_never_zero()
    {
        InputTable table = Read("name,cost\nA,Suppressed\nB,Unreliable\nC,NA\nD,\nE,<5\nF,0\nG,-\nH");
        Assert.Equal([5], table.Column("cost").Numbers().Index().Where(cell => !double.IsNaN(cell.Item)).Select(cell => cell.Index));
        Assert.StartsWith(
            "t: 7 missing values (Suppressed, Unreliable, NA, empty", Assert.Single(table.Warnings("left out")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("name,cost\nA,1\nB,12k", 3, "'12k' in the column 'cost' is not a number")]
    [InlineData("name,cost\nA,1\nB,about ten", 3, "is not a number")]
    [InlineData("name,cost\nA,1\nPlan: B,2\nC,7–9.8", 4, "is not a number")]
    [InlineData("name,cost\nA,\"12,34,5\"\nB,1", 2, "is not a number")]
    [InlineData("name;cost\nA;1.5\nB;1,5", 3, "other numbers in the column have a decimal point")]
    [InlineData("name,cost\nA,1,234\nB,2", 2, "has 3 cells, but the header has 2")]
    [InlineData("name,cost\n\"A,1\nB,2\nC,3", 2, "not closed")]
    [InlineData("Title\nname,csot\nA,1", 2, "Did you mean 'csot'?")]
    [InlineData("name,cost,cost\nA,1,2", 1, "2 columns could be 'cost'")]
    [InlineData("name,cost\n", 1, "no rows")]
    [InlineData("", 0, "no header")]
    public void A_fault_names_its_line(string text, int line, string words)
    {
        Diagnostic fault = Fault(text);
        Assert.Contains(words, fault.ToString(), StringComparison.Ordinal);
        Assert.Equal(line, fault.Line);
    }

    [Theory]
    [InlineData("Plan: B,2")]
    [InlineData("Source,2")]
    [InlineData("#2,2")]
    [InlineData("A name of many words in a row,2")]
    public void A_last_row_with_its_number_is_never_a_footnote(string row) =>
        Assert.Equal([1, 2], Read($"name,cost\nA,1\n{row}").Column("cost").Numbers());

    [Fact]
    public void Where_picks_rows_in_any_case_and_offers_the_nearest_value()
    {
        const string Text = "name,year,cost\nNorth,2020,1\nSouth,2020,2\nnorth,2021.0,3\nNorth,2022,4";
        Assert.Equal([1, 3], Read(
            Text, new() { Where = [new("Name", ["NORTH"]), new("year", ["2020", "2021"])] }).Column("cost").Numbers());
        Assert.Equal("Did you mean 'South'?", Fault(Text, new() { Where = [new("name", ["Suoth"])] }).Mend);
    }

    [Fact]
    public void A_workbook_is_read_from_the_sheet_that_has_the_columns()
    {
        byte[] book = Book(
            ("About", [["Made up"]]),
            ("Data", [["A title"], [], ["Name", "Cost"], ["A", 1.234], ["B", "2,5"], ["C", "Suppressed"], [], ["A footnote"]]));
        var table = InputTable.Read("t", book, Wanted, new());
        Assert.Equal([1.234, 2.5, double.NaN], table.Column("cost").Numbers());
        Assert.Equal(5, table.Line(1));
    }

    [Fact]
    public void A_date_or_an_error_in_a_workbook_is_not_a_number()
    {
        Assert.Contains("'2020-04-01' in the column", Refusal(new DateTime(2020, 4, 1)), StringComparison.Ordinal);
        Assert.Contains("'#DIV/0!' in the column", Refusal(XLError.DivisionByZero), StringComparison.Ordinal);

        static string Refusal(object cell) => Assert.Throws<InputException>(
            () =>
                InputTable.Read("t", Book(("Data", [["name", "cost"], ["A", cell], ["B", 1]])), Wanted, new())
                    .Column("cost").Numbers()).Message;
    }

    [Fact]
    public void Two_sheets_that_fit_need_the_option()
    {
        byte[] book = Book(("Old", [["name", "cost"], ["A", 1]]), ("New", [["name", "cost"], ["A", 2]]));
        Assert.Contains(
            "sheet: Old", Assert.Throws<InputException>(() => InputTable.Read("t", book, Wanted, new())).Message, StringComparison.Ordinal);
        Assert.Equal([2], InputTable.Read("t", book, Wanted, new() { Sheet = "new" }).Column("cost").Numbers());
    }

    [Fact]
    public void A_number_in_any_grouping_reads_back()
    {
        var random = new Random(3);
        (string Group, string Mark)[] styles = [(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ",")];
        for (int i = 0; i < 500; i++)
        {
            decimal value = random.NextInt64(-(long)Math.Pow(10, i % 14), (long)Math.Pow(10, i % 14)) / 100m;
            (string group, string mark) = styles[i % styles.Length];
            var style = new System.Globalization.NumberFormatInfo { NumberGroupSeparator = group, NumberDecimalSeparator = mark };
            style.NumberGroupSizes = i % 2 == 0 ? [3] : [3, 2];
            Assert.Equal((double)value, Read($"name;cost\nA;{value.ToString("N2", style)}").Column("cost").Numbers()[0]);
        }
    }

    private static InputTable Read(string text, TableOptions options = null) =>
        InputTable.Read("t", Encoding.UTF8.GetBytes(text), Wanted, options ?? new());

    private static Diagnostic Fault(string text, TableOptions options = null) =>
        Assert.Single(Assert.Throws<InputException>(() => Read(text, options).Column("cost").Numbers()).Diagnostics);
}
