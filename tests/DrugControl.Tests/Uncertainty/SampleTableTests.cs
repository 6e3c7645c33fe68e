using System.Text.Json.Nodes;
using DrugControl.Tests.Input;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Uncertainty;

/// <summary>A user's own tables. In a table's text, " / " ends a row.</summary>
public sealed class SampleTableTests : IDisposable
{
    private const string Wide = " / 1,10,20,1,2 / 2,12,24,1,1.2 / 3,8,22,1,1.9 / 4,10,18,1,1.3";
    private const string Paired = " / 1,10,1,20,2 / 2,12,1,24,1.2 / 3,8,1,22,1.9 / 4,10,1,18,1.3";
    private const string Long = " / 1,A,10,1 / 1,B b,20,2 / 2,A,12,1 / 2,B b,24,1.2 / 3,A,8,1 / 3,B b,22,1.9 / 4,A,10,1 / 4,B b,18,1.3";
    private const string Costs = "\"\",\"A\",\"B b\" / 1,10,20 / 2,12,24 / 3,8,22 / 4,10,18";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("\"\",\"cost.A\",\"cost.B.b\",\"effect.A\",\"effect.B.b\"" + Wide, "")]
    [InlineData("\"cost.A\",\"cost.B.b\",\"effect.A\",\"effect.B.b\"" + Wide, "")]
    [InlineData("sim,c.A,c.B.b,e.A,e.B.b" + Wide, "")]
    [InlineData("Run,Cost (A),Cost (B b),QALYs (A),QALYs (B b)" + Wide + " / Mean,10,21,1,1.6 / SD,1,2,0,0.4", "")]
    [InlineData("iteration,A_cost,A_qaly,B b_cost,B b_qaly" + Paired, "")]
    [InlineData("PSA results / ,Costs,,QALYs, / Trial,A,B b,A,B b" + Wide, "")]
    [InlineData("Trial,A,,B b, / ,Cost (£),QALYs,Cost (£),QALYs" + Paired, "")]
    [InlineData("n,spend A,spend B b,gain A,gain B b" + Wide, "--column cost=spend --column effect=gain")]
    [InlineData("sample,strategy,cost,effect" + Long, "")]
    [InlineData("Simulation,Intervention,Total costs,QALYs" + Long, "")]
    [InlineData("k,what,usd,good" + Long, "--column draw=k --column strategy=what --column cost=usd --column effect=good")]
    public void Each_shape_of_the_same_samples_gives_the_same_answer(string table, string options) => AssertAnswer(Compare(table, options));

    [Theory]
    [InlineData("\"\",\"A\",\"B b\" / 1,1,2 / 2,1,1.2 / 3,1,1.9 / 4,1,1.3", "")]
    [InlineData("sim,B.b,A / 4,1.3,1 / 3,1.9,1 / 2,1.2,1 / 1,2,1", "")]
    [InlineData("\"A\" \"B b\" / \"1\" 1 2 / \"2\" 1 1.2 / \"3\" 1 1.9 / \"4\" 1 1.3", "")]
    [InlineData("A,B b / 4,3 / 4,3.8 / 4,3.1 / 4,3.7", "--better less")]
    public void Effects_can_be_in_a_second_file(string effects, string options) =>
        AssertAnswer(Compare(Costs, $"--effects {Write("e.csv", effects)} {options}"));

    [Fact]
    public void Effects_can_be_on_a_second_sheet()
    {
        File.WriteAllBytes(folder.PathOf("t.xlsx"), TableTests.Book(
            ("c", [["A", "B b"], [10, 20], [12, 24], [8, 22], [10, 18]]), ("e", [["A", "B b"], [1, 2], [1, 1.2], [1, 1.9], [1, 1.3]])));
        AssertAnswer(Tool.Run("compare", "--table", folder.PathOf("t.xlsx"), "--sheet", "c", "--effects-sheet", "e", "--value", "20", "--json"));
    }

    [Theory]
    [InlineData("Effect (DALYs)")]
    [InlineData("DALYs")]
    [InlineData("effect [overdose deaths]")]
    [InlineData("Effect (QALYs lost)")]
    public void An_effect_that_sounds_like_a_harm_must_say_which_way_is_better(string heading)
    {
        string table = $"strategy,cost,{heading} / A,10,9 / B,20,7";
        Assert.Contains("--better less", Compare(table, "").Errors);
        Assert.Equal("B", Recommended(table, "--better less"));
        Assert.Equal("A", Recommended(table, "--better more"));
    }

    [Theory]
    [InlineData("Strategy,Cost,Effect (DALYs averted) / A,10,1 / B,20,2", "")]
    [InlineData("\"\",\"cost\",\"QALYs\" / A,10,1 / B,20,2", "")]
    [InlineData("strategy,sample,cost,effect,QALYs / A,120,10,1,9 / B,135,20,2,0", "")]
    [InlineData("strategy,cost,effect / A,10,1 / B,20,2 / C,0,9", "--where strategy!=C")]
    [InlineData("strategy,cost,effect / A,10,1 / B,20,2 / C,0,tbc", "--mark tbc")]
    public void Usual_headings_and_row_names_need_no_option(string table, string options) => Assert.Equal("B", Recommended(table, options));

    [Theory]
    [InlineData(Costs, null, "--effects FILE")]
    [InlineData("strategy,cost,QALYs,LYs / A,1,1,1", null, "--column effect=QALYs")]
    [InlineData("k,strategy,cost,effect" + Long, null, "--column draw=k")]
    [InlineData("n,cost.A,cost.B,dalys.A,dalys.B" + Wide, null, "--better less")]
    [InlineData("cost.C,cost.A,cost.B,effect.A,effect.B" + Wide, null, "'cost.C' has no effect")]
    [InlineData(Costs, ",A,C / 1,1,2", "'B b' has no effect")]
    [InlineData(Costs, ",A,B b / 1,1,2", "but 4 of costs")]
    [InlineData(Costs, ",A,B b / 1,1,2 / 2,1,2 / 3,1,2 / 5,1,2", "The draw '4' has no row")]
    public void Samples_in_doubt_are_refused(string table, string? effects, string words)
    {
        ToolResult result = Compare(table, effects is null ? "" : $"--effects {Write("e.csv", effects)}");
        Assert.Equal(2, result.Status);
        Assert.Contains(words, result.Errors);
    }

    // At a value of 20, B gains 10, -8, 4 and -2, for 11 more in cost and 0.6 more in effect.
    private static void AssertAnswer(ToolResult result)
    {
        Assert.True(result.Status == 0, result.Errors);
        JsonNode json = JsonNode.Parse(result.Output);
        Assert.Equal("B b", (string)json["recommended"]);
        Near.Equal(11 / 0.6, (double)json["strategies"][1]["icer"], 1e-12);
        Near.Equal(2.5, (double)json["uncertainty"]["evpi"]["mean"], 1e-12);
    }

    private string Write(string name, string table) => folder.Write(name, table.Replace(" / ", "\n"));

    private string Recommended(string table, string options) => (string)JsonNode.Parse(Compare(table, options).Output)["recommended"];

    private ToolResult Compare(string table, string options) => Tool.Run(
        ["compare", "--table", Write("t.csv", table), "--value", "20", "--json", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
}
