using System.Text;
using DrugControl.Input;
using DrugControl.Input.Forms;
using DrugControl.Modeling;
using DrugControl.Web.Answers;

namespace DrugControl.Web;

/// <summary>What the page can ask for. Files stay in memory, and are gone when the server stops.</summary>
internal sealed class Workspace(PageOptions options)
{
    // The ids of the empty form, and of the one that the page shows first.
    private const string BlankId = "blank", FirstId = "first";

    private readonly Shelf<ScenarioForm> forms = new(capacity: 50);
    private readonly Shelf<NamedFile> tables = new(capacity: 4);
    private readonly Shelf<NamedFile> downloads = new(capacity: 8);

    public static string TooLarge(PageOptions options) =>
        $"The page takes files of up to {Numbers.Text(options.UploadBytes / 1e6)} MB. Remove the rows that you do not need, and try again.";

    public NamedFile? Download(string id) => downloads.Find(id);

    public void Open(PageRequest request, Job job)
    {
        ScenarioForm? opened = request switch
        {
            { Files.Count: > 0 } => Standalone.Open(request.Files.DistinctBy(NameOf).ToDictionary(NameOf, file => file.Content)),
            { BuiltIn: { } name } => Standalone.Open(Starter(name)),
            _ => null,
        };
        string id = opened is null ? request.Id ?? FirstId : forms.Put(opened);
        ScenarioForm form = FormOf(id);
        job.Send(new
        {
            Form = new
            {
                Id = id,
                IsBlank = form == ScenarioForm.Blank,
                form.Title,
                form.Warnings,
                form.Currency,
                form.PriceYear,
                form.Values,
                form.Programmes,
                form.DeathKinds,
                form.Figures,
                form.TakesGrants,
                BuiltIns = ScenarioFile.BuiltInNames,
                options.UploadBytes,
                TooLarge = TooLarge(options),
            },
        });

        static string NameOf(NamedFile file) => Wording.Printable(file.Name).Split('/', '\\')[^1];

        static InputFile Starter(string name) => BuiltIns.Scenario(name)
            ?? throw new InputException($"There is no built-in scenario {Wording.Quote(name)}.", "Choose one from the list.");
    }

    public void ReadTable(PageRequest request, Job job)
    {
        string id = request.Files is [var upload] ? tables.Put(upload) : request.Id ?? "";
        NamedFile file = tables.Find(id) ?? throw new InputException("That table is no longer open.", "Choose its file again.");
        var read = new DeathImport(Wording.Printable(file.Name), file.Content, request.Values);
        job.Send(new { Table = new { Id = id, file.Name, read.Questions, read.Deaths, read.Source, read.Warnings, read.Fault } });
    }

    public PlanSteps Plan(PageRequest request, Job job) => new(Fill(request), request.Width, job);

    public void WriteFile(PageRequest request, Job job)
    {
        FilledForm filled = Fill(request);
        (NamedFile file, IReadOnlyList<string> warnings) = request.Format == "yaml"
            ? (new NamedFile(filled.FileName, Encoding.UTF8.GetBytes(filled.Text)), [])
            : BriefFile.Write(filled.Scenario, request, options, job);
        job.Send(new { File = new { Address = $"download/{downloads.Put(file)}", file.Name, Warnings = warnings } });
    }

    private FilledForm Fill(PageRequest request) => FormFiller.Fill(FormOf(request.Id ?? FirstId), request.Values);

    private ScenarioForm FormOf(string id) => id switch
    {
        BlankId => ScenarioForm.Blank,
        FirstId => options.Opened ?? ScenarioForm.Blank,
        _ => forms.Find(id) ?? throw new InputException("That scenario is no longer open.", "Open it again."),
    };
}
