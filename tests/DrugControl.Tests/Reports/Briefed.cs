using DrugControl.Appraisal;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports;
using DrugControl.Reports.Briefs;
using DrugControl.Reports.Documents;

namespace DrugControl.Tests.Reports;

/// <summary>Briefs of a scenario small enough to work out by hand.</summary>
internal static class Briefed
{
    /// <summary>
    /// 1,000 people use drugs, and each unit of a programme's level takes a steady number a year out of use. Over four years, a
    /// steady level u of treatment averts 100 u × 4² / 2 = 800 u person-years for $40,000 u, and outreach 400 u for $32,000 u.
    /// </summary>
    private static readonly string[] Base =
    [
        "format: 1",
        "title: A small town",
        """
        model:
          compartments: {U: {initial: 1000, label: People using drugs}}
          parameters:
            cure: {value: 100, label: Recoveries from treatment, source: A trial}
            help: {value: 50, label: Recoveries from outreach, source: A trial}
            price: {value: 10000, label: Price of treatment, source: Accounts}
            wage: {value: 8000, label: Price of outreach, source: Accounts}
          controls: {treatment: {label: Treatment}, outreach: {label: Outreach}}
          define: {prevalence: U}
          flows:
            recovery: U -> ; cure * treatment + help * outreach
        """,
        "currency: USD",
        "start_year: 2030",
        "horizon: 4",
        "periods: 4",
        "controls: {treatment: {cost: price * treatment, reach: 300 * treatment}, outreach: {cost: wage * outreach}}",
        "objective: {burden: U, unit: person-years of use, value: 500}",
        "strategies: {Treat: {treatment: 1}, Reach out: {outreach: 1}}",
    ];

    /// <summary>Each change replaces the entry with its key, or adds one. A key with nothing after it removes the entry.</summary>
    public static string Yaml(params string[] changes) => string.Join('\n',
        Base.Concat(changes).GroupBy(entry => entry[..entry.IndexOf(':')]).Select(key => key.Last())
            .Where(entry => !entry.EndsWith(':'))) + "\n";

    public static Document Of(params string[] changes) => Of(new AppraisalOptions(), changes);

    public static Document Of(AppraisalOptions options, params string[] changes) => Of(ScenarioFile.Parse(Yaml(changes)), options);

    public static Document Of(Scenario scenario, AppraisalOptions options = null) =>
        Brief.Of(Appraiser.Run(scenario, options ?? new AppraisalOptions()), new BriefOptions());

    public static string FrontText(this Document brief) => Text(brief.Front);

    public static string BodyText(this Document brief) => Text(brief.Body);

    public static string[] Lines(this Document brief, string table) =>
        [.. brief.Tables.Single(t => t.Name == table).Rows.Select(row => string.Join(" | ", row.Cells.Select(cell => cell.Text)))];

    private static string Text(IEnumerable<Block> blocks) => string.Join('\n', blocks.Select(block => block switch
    {
        Verdict verdict => $"{verdict.Headline} {verdict.Text}",
        Heading heading => heading.Text,
        Paragraph paragraph => $"{paragraph.Lead} {paragraph.Text}",
        KeyFigures figures => string.Join('\n', figures.Items.Select(figure => $"{figure.Value} {figure.Meaning}")),
        Beside pair => Text(pair.Text),
        Caution caution => Text(caution.Items),
        Bullets bullets => Text(bullets.Items),
        _ => "",
    }));
}
