using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Input;

public class ScenarioWriterTests
{
    [Theory]
    [MemberData(nameof(ShippedFileTests.Cases), MemberType = typeof(ShippedFileTests))]
    public void A_reference_case_reads_back_equal(string file) => AssertReadsBack(ScenarioFile.Load(Repository.Case(file)));

    [Theory]
    [MemberData(nameof(ShippedFileTests.BuiltInNames), MemberType = typeof(ShippedFileTests))]
    public void A_built_in_reads_back_equal(string name) => AssertReadsBack(ScenarioFile.Load(name));

    [Fact]
    public void Every_key_reads_back_equal() => AssertReadsBack(ScenarioFile.Parse(Samples.Full));

    [Fact]
    public void Any_text_and_any_number_read_back_equal()
    {
        Scenario full = ScenarioFile.Parse(Samples.Full);
        var random = new Random(1);
        for (int i = 0; i < 200; i++)
        {
            string words = random.GetString("ab1 :#,-[]{}&*!|>'\"%@`?~\\\n\t\u00A0é€\u2028", random.Next(1, 8)).Trim();
            words = words.Length == 0 ? "null" : words;
            double size = random.NextDouble() * Math.Pow(10, random.Next(-30, 30));
            AssertReadsBack(full with
            {
                Title = words,
                Horizon = size,
                Discount = size,
                Details = new BriefDetails { Notes = [words] },
                Regions = [new Region(words, new Dictionary<string, double> { ["x"] = -size }, size)],
            });
        }
    }

    private static void AssertReadsBack(Scenario scenario)
    {
        Scenario copy = ScenarioFile.Parse(ScenarioWriter.Write(scenario));
        Assert.Equal(Dump.Of(scenario), Dump.Of(copy));
        Assert.Empty(copy.InputPaths);
    }
}
