using DrugControl.Input.Forms;

namespace DrugControl.Tests.Forms;

/// <summary>A form as a made-up county fills it in.</summary>
internal static class Typed
{
    public static Dictionary<string, string> County(params (string Field, string Text)[] changes) => With(
    [
        ("name", "Lake County"), ("population", "600,000"), ("deaths", "2024: 225\n2025: 210"), ("budget", "8m"), ("start_year", "2027"),
        ("years", "4"), .. changes,
    ]);

    public static Dictionary<string, string> With(params (string Field, string Text)[] fields) =>
        fields.GroupBy(one => one.Field).ToDictionary(same => same.Key, same => same.Last().Text);

    public static FilledForm Fill(params (string Field, string Text)[] changes) => FormFiller.Fill(ScenarioForm.Blank, County(changes));
}
