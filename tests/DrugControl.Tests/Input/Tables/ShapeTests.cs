using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Input.Tables.Trial;

namespace DrugControl.Tests.Input.Tables;

/// <summary>Headers, filters and marks.</summary>
public class ShapeTests
{
    private const string Total = ": {total: deaths, error: 1}";

    [Theory]
    [InlineData("code,name,2012,2011 / A1,Ash,20,10 / A2,Elm,4,3", "Ash")]
    [InlineData("code,name,2012,2011 / A1,Ash,20,10 / A2,Elm,4,3", "a1")]
    [InlineData("A title /  / ,2011,2012*,change / .Ash¹,10,20,100% /  / * Revised", "Ash")]
    [InlineData("2011,2012,name / 10,20,Ash / 3,4,Elm", "Ash")]
    [InlineData("name,2011,2012,2011-2013 / Ash,10,20,55", "Ash")]
    [InlineData("year,2011,2012 / deaths,10,20", "deaths")]
    [InlineData("name,X2011,X2012 / Ash,10,20", "Ash")]
    [InlineData("name,2011,2012 / Ash,7,8 / Male,1,2 / Elm,30,40 / Male,10,20", "Elm Male")]
    [InlineData("name,sex,2011,2012 / Ash,Male,7,8 / Elm,Male,10,20", "Elm Male")]
    [InlineData("name,2011,,2012, / ,Rate,Number,Rate,Number / Ash,1.5,10,2.5,20", "Ash Number")]
    [InlineData(",Rate,,Number, / name,2011,2012,2011,2012 / Ash,1.5,2.5,10,20", "Number")]
    public void Years_across_the_columns_are_read_by_the_name_of_a_row(string table, string series)
    {
        Scenario scenario = Observed(table, "time: year", series + Total);
        scenario.Covers(12, 12, 24, 12);
        Assert.Equal([10, 20], scenario.Values());
    }

    [Fact]
    public void A_row_that_is_picked_can_have_any_name() =>
        Assert.Equal([3, 4], Observed("name,2011,2012 / Ash,10,20 / Elm,3,4", "time: t, where: {name: Elm}").Values());

    [Fact]
    public void Quarters_can_stand_under_their_years() =>
        Observed("name,2011,,2012 / ,Q3,Q4,Q1 / y,1,2,3").Covers(18, 3, 21, 3, 24, 3);

    [Fact]
    public void A_figure_as_of_July_is_not_put_in_January() =>
        Observed("name,Estimate (as of July 1), / ,2011,2012 / y,1,2", series: "y: {stock: U, error: 1}").Covers(18, 0, 30, 0);

    [Theory]
    [InlineData("name,2011,2012 / Ash,1,2 / Elm,3,4", "Did you mean 'Ash'?", "Ahs")]
    [InlineData("name,2011,2012 / Ash,1,2 / Ash,3,4", "Two rows could be 'Ash'", "Ash")]
    [InlineData("name,2011,,2012, / ,Rate,Number,Rate,Number / Ash,1,2,3,4", "as in 'Ash Rate'", "Ash")]
    [InlineData("name,2011,2012,2013 / Ash,1,2,3 /  / name,2014,2015,2016 / Elm,3,4,5", "another table", "Elm")]
    [InlineData("t,deaths, / ,Male,Female / 2011,1,2", "Male and Female", "deaths")]
    public void A_series_in_doubt_is_refused(string table, string words, string series) =>
        Refuses(words, () => Observed(table, series: series + Total));

    [Theory]
    [InlineData("t,Deaths,,Rate, / ,Male,Female,Male,Female / 2011,1,2,3,4", "Deaths Female")]
    [InlineData(",Deaths,,Rate, / t,Male,Female,Male,Female / 2011,1,2,3,4", "deaths_female")]
    [InlineData("t,Deaths,Deaths / t,Male,Female / 2011,1,2", "Female")]
    [InlineData("t,Rate,Deaths / ,per 1000,number / 2011,1,2", "Deaths")]
    public void A_header_can_have_two_rows(string table, string series) => Assert.Equal([2], Observed(table, series: series + Total).Values());

    [Theory]
    [InlineData("when,kind,value / 2011,y,1 / 2012,y,2", 1)]
    [InlineData("A title / ,,value / Ash,2011,1.5 / Elm,2012,2", 2)]
    [InlineData("place,when,value / y,2011,Suppressed / t,2012,2001", 1)]
    [InlineData("when,value / 2011,1 / 2012,2 / Source: us, them, and, others", 1)]
    [InlineData("2011,1 / 2012,2", 0)]
    public void A_row_of_data_is_never_taken_for_the_header(string table, int line) =>
        Assert.All(Assert.Throws<InputException>(() => Observed(table)).Diagnostics, fault => Assert.Equal(line, fault.Line));

    [Fact]
    public void The_filter_that_is_advised_picks_the_whole_and_can_be_pasted()
    {
        const string Table = "t,sex,y / 2011,Male,1 / 2011,\"Both: all, known\",3";
        string mend = Assert.Throws<InputException>(() => Observed(Table)).Diagnostics[0].Mend;
        Assert.Equal([3], Observed(Table, "time: t, " + mend[mend.IndexOf("where:", StringComparison.Ordinal)..]).Values());
    }

    [Theory]
    [InlineData("{area: {not: Elm}}", "Ash, XY; Oak, XY")]
    [InlineData("{area: {not: [elm, 'Oak, XY']}}", "Ash, XY")]
    [InlineData("{area: '*, XY'}", "Ash, XY; Oak, XY")]
    [InlineData("{n: {not: 11}, area: [Elm, 'Oak, XY']}", "Elm; Oak, XY")]
    public void Where_can_exclude_and_match_a_pattern(string where, string names) => Assert.Equal(
        names,
        Regions("area,n / \"Ash, XY\",11 / Elm [note 1],17 / \"Oak, XY\",23", $"columns: {{region: area, U: n}}, where: {where}").Names());

    [Fact]
    public void Letters_in_brackets_may_be_part_of_a_name()
    {
        const string Table = "area,n / North,5 / North (A),11 / North (B),17";
        Assert.Equal("North; North (A); North (B)", Regions(Table).Names());
        Assert.Equal("North", Regions(Table, "columns: {region: area}, where: {area: North}").Names());
    }

    [Fact]
    public void A_value_to_exclude_that_no_row_has_is_a_slip() =>
        Refuses("Did you mean 'Elm'?", () => Regions("area,n / Ash,1 / Elm,2", "columns: {region: area}, where: {area: {not: Eml}}"));

    [Fact]
    public void A_label_above_empty_cells_stands_for_them() => Assert.Equal(
        [1, 2], Observed("sex,t,y / All,2011,1 / ,2012,2 / Male,2011,3 / ,2012,4", "time: t, where: {sex: All}").Values());

    [Fact]
    public void Empty_cells_among_full_labels_stay_empty() => Assert.Equal(
        [2, 5],
        Observed("sex,t,y / M,2011,1 / F,2011,2 / ,2011,3 / M,2012,4 / F,2012,5 / ,2012,9", "time: t, where: {sex: F}").Values());

    [Fact]
    public void Two_places_of_one_name_are_parted_by_a_second_column()
    {
        const string Table = "state,area,n / North,Lake,100 / South,Lake,300 / South,Hill,250";
        Refuses("region: [area, state]", () => Regions(Table));
        Assert.Equal("Lake, North; Lake, South; Hill, South", Regions(Table, "columns: {region: [area, state], U: n}").Names());
        Refuses("where: {sex: All}", () => Regions("sex,area,n / Male,Lake,1 / All,Lake,3 / Male,Hill,7 / All,Hill,12"));
    }

    [Theory]
    [InlineData("1210 p")]
    [InlineData("1210r")]
    [InlineData("1210 E")]
    [InlineData("1,210 [note 3]")]
    [InlineData("1210 [p] [note 1, 2]")]
    [InlineData("1210 (provisional)")]
    [InlineData("1 210¹²")]
    [InlineData("1210§")]
    public void A_mark_after_a_number_is_no_part_of_it(string cell) =>
        Assert.Equal([1000, 1210], Observed($"t,y / 2011,1000 / 2012,\"{cell}\"").Values());

    [Theory]
    [InlineData("[c]")]
    [InlineData("[x]")]
    [InlineData("[z]")]
    [InlineData("[low]")]
    [InlineData("n.p.")]
    [InlineData("(D)")]
    [InlineData("F")]
    [InlineData("Not published [note 2]")]
    public void A_mark_alone_is_a_missing_value(string cell) => Assert.Equal([1000], Observed($"t,y / 2011,1000 / 2012,{cell}").Values());

    [Theory]
    [InlineData("12k")]
    [InlineData("1.2 m")]
    [InlineData("12 (3.4)")]
    [InlineData("12 [thousands]")]
    [InlineData("12 per")]
    public void What_could_be_a_scale_or_another_figure_is_not_a_mark(string cell) =>
        Refuses("is not a number", () => Observed($"t,y / 2011,{cell}"));

    [Fact]
    public void Marks_can_be_added()
    {
        const string Table = "t,y / 2011,k.A. / 2012,7 zz / 2013,99999.0";
        Refuses("marks: [k.A.]", () => Observed(Table));
        Assert.Equal([7], Observed(Table, "time: t, marks: [k.A., zz, 99999]").Values());
    }

    [Theory]
    [InlineData("-1")]
    [InlineData("-9")]
    [InlineData("-99")]
    [InlineData("-8888")]
    [InlineData("-9998")]
    public void A_negative_code_is_refused_until_it_is_named(string code)
    {
        string table = $"t,y / 2011,100 / 2012,{code} / 2013,120";
        Refuses($"marks: [{code}]", () => Observed(table));
        Assert.Equal([100, 120], Observed(table, $"time: t, marks: [{code}]").Values());
        Assert.Equal(3, Observed(table, "time: t, marks: []").Values().Length);
    }

    [Fact]
    public void A_code_is_refused_among_small_counts_and_in_regions_and_inputs()
    {
        Refuses("code", () => Observed("t,y / 2011,2 / 2012,-1 / 2013,0"));
        Refuses("code", () => Regions("area,n / Ash,0.2 / Elm,-1", "columns: {region: area, g: n}"));
        Refuses("code", () => Load("t,y / 2010,40 / 2011,-999", "inputs: {g: {steps: y, time: t, data: t}}"));
    }

    [Fact]
    public void A_series_that_really_passes_below_zero_is_read() => Assert.Equal(
        [2, -1, -3], Observed("t,y / 2011,2 / 2012,-1 / 2013,-3", series: "y: {stock: U - 5000, error: 1}").Values());

    [Fact]
    public void Any_jumble_of_labels_and_marks_is_read_or_refused() => RandomModels.ForAll(1500, random =>
    {
        string[] pieces =
        [
            "t", "y", "month", "area", "Total", "2011", "2012", "12", "1", "0", "31", "99", "-", "/", ".", " ", "Q", "FY", "W", "Mar",
            "*", "¹", "[", "]",
            "(", ")", "<", "p", "partial", "12 month-ending", "to", "Suppressed", "", "",
        ];
        int width = random.Next(2, 5);
        string Cell() => string.Concat(random.GetItems(pieces, random.Next(1, 4)));
        string Row(string start) => string.Join(',', start.Split(',').Concat(Enumerable.Range(0, width).Select(_ => Cell())).Take(width + 1));
        string table = string.Join('\n', Enumerable.Range(0, random.Next(1, 6)).Select(row => Row(row == 0
            ? random.GetItems(["t,y", "t,month,y", "area,2011,2012", "area,y", Cell()], 1)[0]
            : random.GetItems(["y", "2011", "2012" + Cell(), Cell()], 1)[0])));

        Assert.True(Record.Exception(() => Observed(table, series: "y: {total: deaths, error: count}")) is null or InputException, table);
        Assert.True(Record.Exception(() => Regions(table, "columns: {region: area, U: y}")) is null or InputException, table);
    });

    [Fact]
    public void Check_shows_the_rows_the_span_and_the_first_and_last_values()
    {
        using var folder = new TempFolder();
        folder.Write("t.csv", "area,t,y\nAsh,2011-03,5\nElm,2011-03,9\nAsh,2011-04,1234567\n");
        string output = Tool.Run("check", folder.Write("s.yaml", Trial.Model + """
            calibration: {data: t.csv, where: {area: Ash}, time: t, series: {y: {total: deaths, error: count}}, fit: {g: [0, 1]}}
            regions: {data: t.csv, where: {t: 2011-03}, columns: {region: area, U: y}}
            """)).Output;

        Assert.Contains("t.csv: 2 of 3 rows, on lines 2 to 4", output);
        Assert.Contains("y: 2 counts, from 5 in Mar 2011 to 1,234,567 in Apr 2011", output);
        Assert.Contains("Elm: U = 9", output);
    }
}
