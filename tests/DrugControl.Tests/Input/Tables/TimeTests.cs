using System.Globalization;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Input.Tables.Trial;

namespace DrugControl.Tests.Input.Tables;

public class TimeTests
{
    [Theory]
    [InlineData("2011", 12, 12)]
    [InlineData("2011 (provisional)", 12, 12)]
    [InlineData("2011 [p]", 12, 12)]
    [InlineData("2011¹", 12, 12)]
    [InlineData("CY2011", 12, 12)]
    [InlineData("2011/03", 14, 1)]
    [InlineData("2011-3", 14, 1)]
    [InlineData("2011M12", 23, 1)]
    [InlineData("201103", 14, 1)]
    [InlineData("03/2011", 14, 1)]
    [InlineData("03.2011", 14, 1)]
    [InlineData("Mar., 2011", 14, 1)]
    [InlineData("Sept 2011", 20, 1)]
    [InlineData("2011 MAR", 14, 1)]
    [InlineData("Mar-11", 14, 1)]
    [InlineData("2011 Q2", 15, 3)]
    [InlineData("2011-q2", 15, 3)]
    [InlineData("Q2 2011", 15, 3)]
    [InlineData("2Q11", 15, 3)]
    [InlineData("Quarter 2, 2011", 15, 3)]
    [InlineData("2nd quarter 2011", 15, 3)]
    [InlineData("First quarter 2011", 12, 3)]
    [InlineData("2011 Q1 (Jan to Mar)", 12, 3)]
    [InlineData("Apr-Jun 2011", 15, 3)]
    [InlineData("2011 H2", 18, 6)]
    [InlineData("2011 (Jan to Jun)", 12, 6)]
    [InlineData("2011 (Apr to Dec)", 15, 9)]
    [InlineData("April 2011 to March 2012", 15, 12)]
    [InlineData("2011-04-01 to 2012-03-31", 15, 12)]
    [InlineData("2011-2013", 12, 36)]
    [InlineData("2011–13", 12, 36)]
    [InlineData("Year ending March 2012", 15, 12)]
    [InlineData("YE Jun 2012", 18, 12)]
    [InlineData("12 months to March 2012", 15, 12)]
    [InlineData("12-month period ending March 31, 2012", 15, 12)]
    public void A_total_covers_the_span_that_its_label_names(string label, double start, double length) =>
        Observed($"t,y / \"{label}\",5").Covers(start, length);

    [Theory]
    [InlineData("2011/12", "year_starts: April", 15)]
    [InlineData("2018-19", "year_starts: 7", 102)]
    [InlineData("2011-2012", "year_ends: June", 18)]
    [InlineData("201819", "year_starts: Apr", 99)]
    [InlineData("FY2012", "year_ends: September", 21)]
    [InlineData("FY12", "year_ends: September", 21)]
    [InlineData("SFY 2012", "year_starts: July", 30)]
    public void A_fiscal_year_is_refused_until_its_month_is_given(string label, string option, double start)
    {
        Refuses("year_starts", () => Observed($"t,y / {label},5"));
        Observed($"t,y / {label},5", $"time: t, {option}").Covers(start, 12);
    }

    [Theory]
    [InlineData("t,y / 2011-11,1 / 2011-12,2", "time: t", new double[] { 22, 1, 23, 1 })]
    [InlineData("t,y / 20113,1 / 20114,2", "time: t", new double[] { 18, 3, 21, 3 })]
    [InlineData("t,y / 2011.1,1 / 2011.11,2 / 2012.01,2", "time: t", new double[] { 21, 1, 22, 1, 24, 1 })]
    [InlineData("t,y / 2011/12 Q4,1", "time: t, year_starts: April", new double[] { 24, 3 })]
    [InlineData("t,y / 2011-2012,1", "time: t, year_starts: January", new double[] { 12, 24 })]
    [InlineData("t,y / 2012,1", "time: t, year_ends: June", new double[] { 18, 12 })]
    [InlineData("t,y / 2011-01-01,1 / 2011-04-01,2", "time: t", new double[] { 12, 3, 15, 3 })]
    [InlineData("t,y / 2011-12-31,1 / 2012-12-31T00:00:00,2", "time: t", new double[] { 12, 12, 24, 12 })]
    [InlineData("t,y / 1/31/2011,1 / 2/28/2011 12:00:00 AM,2", "time: t", new double[] { 12, 1, 13, 1 })]
    [InlineData("t,y / 20110131,1 / 20110228,2", "time: t", new double[] { 12, 1, 13, 1 })]
    [InlineData("t,y / 01.02.2011,1 / 01.03.2011,2", "time: t", new double[] { 13, 1, 14, 1 })]
    [InlineData("t,y / 01/12/2011,1 / 01/01/2012,2", "time: t", new double[] { 23, 1, 24, 1 })]
    [InlineData("t,y / 01/02/2011,1 / 01/03/2011,2", "time: t, dates: day-first", new double[] { 13, 1, 14, 1 })]
    [InlineData("t,y / 1-Feb-11,1 / 1 March 2011,2", "time: t", new double[] { 13, 1, 14, 1 })]
    [InlineData("t,y / 2011-01-01,1 / 2011-01-08,2", "time: t", new[] { 12, 84.0 / 365, 12 + (84.0 / 365), 84.0 / 365 })]
    [InlineData("week ending,y / 2011-01-07,1 / 2011-01-14,2", "time: week ending", new[] { 12, 84.0 / 365, 12 + (84.0 / 365), 84.0 / 365 })]
    [InlineData("t,y / 2018-W01,1", "time: t", new[] { 96, 84.0 / 365 })]
    [InlineData("year,month,y / 2011,3,1 / 2011,4,2", "time: [month, year]", new double[] { 14, 1, 15, 1 })]
    [InlineData("year,quarter,y / 2011,3,1 / ,4,2 / ,Total,3", "time: [year, quarter]", new double[] { 18, 3, 21, 3 })]
    [InlineData("year,month,day,y / 2011,3,1,1 / 2011,4,1,2", "time: [year, month, day]", new double[] { 14, 1, 15, 1 })]
    [InlineData("year,part,y / 2011,Q1,1 / 2011,Q2,2", "time: year", new double[] { 12, 3, 15, 3 })]
    [InlineData("year,part,y / 2011,Jan-Mar,1 / 2011,Apr-Jun,2", "time: year, where: {part: Apr-Jun}", new double[] { 15, 3 })]
    [InlineData("year,day,y / 2011,2011-01-01,1 / 2011,2011-07-01,2", "time: year", new double[] { 12, 6, 18, 6 })]
    [InlineData("year,month,y / 2011,May,1 / 2011,June,2", "time: year, where: {month: May}", new double[] { 16, 1 })]
    [InlineData("year,month,y / 2011,May,1 / 2012,June,2", "time: year", new double[] { 12, 12, 24, 12 })]
    [InlineData("fy,month,y / 2011/12,Apr,1 / 2011/12,Jan,2", "time: [fy, month], year_starts: April", new double[] { 15, 1, 24, 1 })]
    [InlineData("t,label,y / 2011,2011,1 / 2012,2012 (Jan to Jun),2", "time: t", new double[] { 12, 12, 24, 6 })]
    [InlineData("t,y / 2011,1 / 2012,2 / Total 2011-2012,3", "time: t", new double[] { 12, 12, 24, 12 })]
    public void The_labels_of_a_column_settle_each_other(string table, string options, double[] months) =>
        Observed(table, options).Covers(months);

    [Theory]
    [InlineData("t,y / 01/02/2011,1 / 01/03/2011,2", "dates: day-first")]
    [InlineData("t,y / 2011-03-01,1", "Add 'over'")]
    [InlineData("t,y / 2011-03-01,1 / 2011-05-01,1 / 2011-08-01,1", "Add 'over'")]
    [InlineData("t,y / 2011,1 / 20121,2", "is not a year")]
    [InlineData("t,y / 43101,1 / 43132,2", "format the column as dates")]
    [InlineData("t,y / 2011-02-30,1", "is not a time")]
    [InlineData("t,y / 2011 Q5,1", "is not a time")]
    [InlineData("t,y / Winter 2011,1", "is not a time")]
    [InlineData("t,y / 2011,4 / 2011 Q1,1", "would count twice")]
    [InlineData("t,kind,y / 2011,12 month-ending,4", "time: [Year, Month]")]
    public void A_time_in_doubt_is_refused_with_what_settles_it(string table, string words) => Refuses(words, () => Observed(table));

    [Theory]
    [InlineData("t,y / 2011,10 / 2012 (provisional and partial),5")]
    [InlineData("t,y / 2011,10 / 2012 YTD,5")]
    [InlineData("t,y / 2011,10 / 2012 (year to date),5")]
    [InlineData("t,y / 2011,10 / 2012 (through June),5")]
    [InlineData("t,y / 2011,10 / 2012 (to Sep 25),5")]
    [InlineData("t,y / 2011,10 / 2012 (6 months),5")]
    [InlineData("t,y / 2011,10 / 2012 (incomplete),5")]
    [InlineData("t,y / 2011,10 / 2012,5 (partial)")]
    [InlineData("t,label,y / 2011,2011,10 / 2012,2012 (partial),5")]
    [InlineData("t,state,y / 2011,Final,10 / 2012,Partial year,5")]
    [InlineData("t,y,notes / 2011,10, / 2012,5,January to June only")]
    [InlineData("t,y / 2011,10 / 2012*,5 /  / * Deaths through June 30")]
    [InlineData("t,y / 2011,10 / 2012,5† /  / † Partial year")]
    public void A_partial_year_is_left_out(string table)
    {
        Scenario scenario = Observed(table);
        scenario.Covers(12, 12);
        scenario.Warns("is partial");
    }

    [Fact]
    public void Words_that_only_sound_like_marks_of_time_change_nothing() =>
        Observed("t,care,age,y / 2011,Partial hospitalization,12 months to 4 years,10").Covers(12, 12);

    [Fact]
    public void A_part_of_a_year_is_not_stretched_to_the_length_that_is_given() =>
        Observed("t,y / 2011,10 / 2012 (Jan to Jun),5", series: "y: {total: deaths, over: 1, error: 1}").Covers(12, 12);

    [Fact]
    public void The_length_can_be_a_formula_of_columns() =>
        Observed("t,y,months / 2011,10,12 / 2012,5,7", series: "y: {total: deaths, over: months / 12, error: 1}").Covers(12, 12, 24, 7);

    [Theory]
    [InlineData("t,kind,y", ",12 month-ending", "y: {total: deaths, error: 1}")]
    [InlineData("t,y (rolling 12 months)", "", "y: {total: deaths, error: 1}")]
    [InlineData("Deaths in the twelve months ending each month / t,y", "", "y: {total: deaths, error: 1}")]
    [InlineData("t,y", "", "y: {total: deaths, over: 1, ending: true, error: 1}")]
    public void Rolling_totals_end_with_their_month_and_only_those_that_do_not_overlap_are_used(string header, string cell, string series)
    {
        string rows = string.Concat(Enumerable.Range(0, 27).Select(m => $" / {2011 + (m / 12)}-{(m % 12) + 1:00}{cell},{m}"));
        Scenario scenario = Observed(header + rows, series: series);

        scenario.Covers(3, 12, 15, 12, 27, 12);
        Assert.Equal([2, 14, 26], scenario.Values());
    }

    [Fact]
    public void Totals_longer_than_their_step_must_say_which_way_they_run() =>
        Refuses("ending: true", () => Observed("t,y / 2011-01,1 / 2011-02,2", series: "y: {total: deaths, over: 1, error: 1}"));

    [Theory]
    [InlineData("Year ending March,y / 2012,1", "time: Year ending March")]
    [InlineData("Deaths in the year ending March / t,y / 2012,1", "time: t")]
    public void A_heading_or_title_can_say_when_years_end(string table, string time) => Observed(table, time).Covers(15, 12);

    [Fact]
    public void Date_cells_are_times() =>
        Observed(TableTests.Book(("a", [["t", "y"], [new DateTime(2011, 1, 1), 1], [new DateTime(2011, 2, 1), 2]]))).Covers(12, 1, 13, 1);

    [Fact]
    public void An_input_follows_months() => Assert.Equal(
        [0, 0.5], Load("t,y / Jan 2010,1 / Jul 2010,2", "inputs: {g: {steps: y, time: t, data: t}}").Model.Inputs[0].Series.Times);

    [Fact]
    public void Any_run_of_months_in_any_spelling_reads_back() => RandomModels.ForAll(40, random =>
    {
        string[] forms =
            ["yyyyMM", "yyyy-MM", "yyyy/M", "MMM yyyy", "MMMM, yyyy", "MMM-yy", "M/yyyy", "yyyy-MM-dd", "dd/MM/yyyy", "M/d/yyyy", "d MMM yyyy"];
        (string form, int first) = (forms[random.Next(forms.Length)], random.Next(200));
        int[] months = [.. Enumerable.Range(first, random.Next(13, 30))];
        string[] rows = [.. months.Select(m => $"\"{new DateTime(2010, 1, 1).AddMonths(m).ToString(form, CultureInfo.InvariantCulture)}\",1")];
        random.Shuffle(rows);
        Observed("t,y / " + string.Join(" / ", rows)).Covers([.. months.SelectMany(m => new double[] { m, 1 })]);
    });
}
