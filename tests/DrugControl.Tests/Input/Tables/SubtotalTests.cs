using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Input.Tables.Trial;

namespace DrugControl.Tests.Input.Tables;

public class SubtotalTests
{
    private const string Options = "columns: {region: area, U: n}";

    [Theory]
    [InlineData("area,n / Total U.S.,60 / A,10 / B,20 / C,30")]
    [InlineData("area,n / A,10 / B,20 / North subtotal,30 / C,30 / All counties,60")]
    [InlineData("area,n / Upland,3127 / A,2084 / B,1006 / C,37")]
    [InlineData("area,n / A,2084 / B,1006 / United States,3130 / C,40")]
    [InlineData("area,n / Total,3000 / Upland,1800 / A,1000 / B,800 / Lowland,1200 / C,1200")]
    [InlineData("area,n,people,rate / A,12,40211,3.1 / B,7,18377,2.2 / Upland,19,58588,2.9 / C,31,90210,4.0")]
    [InlineData("state,area,n / Upland,A,100 / Upland,B,200 / Upland,Upland,300 / Lowland,C,500")]
    [InlineData("area,n / ENGLAND,3000 / A,2000 / B,600 / C,400")]
    public void A_row_that_is_surely_a_sum_is_left_out(string table)
    {
        Scenario scenario = Regions(table);
        Assert.Equal("A; B; C", scenario.Names());
        scenario.Warns("left out");
    }

    [Fact]
    public void Regions_above_their_states_are_left_out_though_all_are_rounded() => Assert.Equal(
        "A; B; C; D; E; F",
        Regions("area,n / Total U.S.,101 / East,61 / West,41 / A,13 / B,22 / C,9 / D,31 / E,8 / F,17").Names());

    [Theory]
    [InlineData("area,n / Upland,1800 / A,1000 / B,800 / Lowland,1200 / C,700 / D,500", "Upland, Lowland")]
    [InlineData("area,n / Eastland,3000 / A,1000 / B,800 / C,700 / D,500", "Eastland")]
    [InlineData("area,n / Eastland,2000 / Ash County,1200 / Elm County,800", "Eastland")]
    [InlineData("area,n / Eastland,63 / A,31 / B,Suppressed / C,25", "Eastland")]
    [InlineData("area,n / Eastland,9000 / \"A, Eastland\",1000 / \"B, Eastland\",800", "Eastland")]
    public void A_row_that_may_be_a_sum_is_refused_with_both_ways_to_settle_it(string table, string wholes)
    {
        int rows = table.Split(" / ").Length - 1;
        Refuses($"where: {{area: {{not: [{wholes}]}}}}", () => Regions(table));
        Assert.Equal(rows - wholes.Split(',').Length, Regions(table, $"{Options}, where: {{area: {{not: [{wholes}]}}}}").Regions.Count);
        Assert.Equal(rows, Regions(table, $"{Options}, subtotals: keep").Regions.Count);
    }

    [Fact]
    public void A_place_is_not_the_sum_of_its_namesakes() => Assert.Equal(
        3, Regions("state,area,n / North,Lake,900 / South,Lake,31 / West,Lake,47", "columns: {region: [area, state], U: n}").Regions.Count);

    [Fact]
    public void Sums_that_are_left_after_the_others_are_excluded_are_warned_of()
    {
        const string Table = "area,n / EASTLAND,100 / A,9 / B,12 / North,52 / C,31 / D,14 / E,8 / F,24";
        Refuses("not: [EASTLAND]", () => Regions(Table));
        Regions(Table, $"{Options}, where: {{area: {{not: EASTLAND}}}}").Warns("may still be sums");
    }

    [Fact]
    public void Rows_that_far_exceed_their_total_are_refused() =>
        Refuses("far more than this total", () => Regions("area,n / Total,100 / A,37 / East,59 / B,41 / West,43 / C,22"));

    [Theory]
    [InlineData("area,n / A,3000 / B,2000 / C,1000")]
    [InlineData("area,n / A,5000 / B,2500 / C,1500 / D,1000")]
    [InlineData("area,n / A,100 / B,100 / C,200 / D,200 / E,400")]
    [InlineData("area,n,people / City,63,5000 / A,31,4100 / B,Suppressed,900 / C,25,3300")]
    [InlineData("area,n / All Saints,50 / Totland,31 / C,7")]
    [InlineData("area,n / England,560 / Scotland,54 / Wales,31")]
    public void Round_numbers_that_add_up_by_chance_stay(string table) =>
        Assert.Equal(table.Split(" / ").Length - 1, Regions(table).Regions.Count);

    [Fact]
    public void A_place_that_is_left_out_still_shows_its_sum_and_a_sum_can_stand_for_its_places()
    {
        const string Table = "area,n / Upland,3127 / A,2084 / B,1006 / C,37";
        Assert.Equal("A; C", Regions(Table, $"{Options}, where: {{area: {{not: B}}}}").Names());
        Assert.Equal("Upland", Regions(Table, $"{Options}, where: {{area: {{not: [A, B, C]}}}}").Names());
    }

    [Fact]
    public void Every_level_of_a_hierarchy_is_found_above_or_below_its_parts() => RandomModels.ForAll(30, random =>
    {
        var rows = new List<string>();
        int leaves = 0;
        Add(3);
        if (random.Next(2) == 0)
            rows.Reverse();
        Scenario scenario = Regions("area,n,b,c / " + string.Join(" / ", rows));
        Assert.Equal(leaves, scenario.Regions.Count);
        Assert.All(scenario.Regions, region => Assert.StartsWith("leaf", region.Name, StringComparison.Ordinal));

        int[] Add(int level)
        {
            int at = rows.Count;
            int[][] parts = level == 0 ? [] : [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => Add(level - 1))];
            int[] sizes = [.. Enumerable.Range(0, 3).Select(c => level == 0 ? random.Next(100, 5000) : parts.Sum(part => part[c]))];
            rows.Insert(at, $"{(level == 0 ? $"leaf{leaves++}" : $"sum{rows.Count}")},{string.Join(',', sizes)}");
            return sizes;
        }
    });

    [Fact]
    public void Tables_with_no_sums_almost_always_open_whole()
    {
        const int Trials = 600;
        var random = new Random(5);
        (int refused, int cut) = (0, 0);
        for (int trial = 0; trial < Trials; trial++)
        {
            (int count, double size, int unit) = (random.Next(3, 40), random.Next(2, 10), trial % 3 == 0 ? 100 : 1);
            IEnumerable<string> rows = Enumerable.Range(0, count)
                .Select(row => $"place{row},{unit * (int)Math.Exp(size + (3 * random.NextDouble()) - 1.5)}");
            try
            {
                cut += Regions("area,n / " + string.Join(" / ", rows)).Regions.Count < count ? 1 : 0;
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.True(cut == 0 && refused <= Trials / 50, $"{cut} cut and {refused} refused");
    }
}
