using DrugControl.Input.Sections;
using DrugControl.Input.Writing;
using DrugControl.Input.Yaml;
using static DrugControl.Input.Writing.YamlText;

namespace DrugControl.Input.Forms;

/// <summary>Writes a form's pinned grants as <c>fixed</c>, and its proposal as a strategy beside the best plan.</summary>
internal sealed class GrantTables(ScenarioForm form, FormInput input, YamlEditor yaml, int periods)
{
    private const string Section = "strategies";

    private readonly string[] on = [.. form.Programmes.Select(programme => programme.Name).Where(name => input.IsOn(Fields.On(name)))];

    public void Write()
    {
        foreach (FormProgramme programme in form.Programmes)
        {
            double?[] pins = on.Contains(programme.Name) ? Row(Fields.Pins, programme.Name) : [];
            pins = pins[..(1 + Array.FindLastIndex(pins, pin => pin is not null))];
            string section = yaml.At("controls", programme.Name, "fixed") is null ? ScenarioForm.SectionOf(programme) : "controls";
            string list = List(pins.Select(pin => pin is { } amount ? Grouped(amount) : ProgrammeReader.Planned));
            yaml.Set(pins.Length == 0 ? null : list, section, programme.Name, "fixed");
        }

        if (form.HasProposal)
            RemoveProposal();
        AddProposal();
    }

    private double?[] Row(string table, string programme) =>
        [.. Enumerable.Range(0, periods).Select(period => input.Amount(Fields.Cell(table, programme, period), "250k or 250,000"))];

    private static bool IsPlanned(Node strategy) => strategy.Entries.TrueForAll(row => row.Value.Text == ProgrammeReader.Planned);

    private void RemoveProposal()
    {
        yaml.Set(null, Section, ScenarioForm.ProposalName);
        if (yaml.At(Section, ScenarioForm.BestName) is { } best && IsPlanned(best))
            yaml.Set(null, Section, ScenarioForm.BestName);
        if (yaml.At(Section)!.Entries.Count == 0)
            yaml.Set(null, Section);
    }

    private void AddProposal()
    {
        (string Name, double?[] Amounts)[] rows =
            [.. on.Select(name => (Name: name, Amounts: Row(Fields.Proposal, name))).Where(row => row.Amounts.Any(amount => amount > 0))];
        if (rows.Length == 0)
            return;
        if (yaml.At(Section, ScenarioForm.ProposalName) is not null)
        {
            input.Fault(Fields.Proposal, $"The scenario has a strategy of its own called '{ScenarioForm.ProposalName}'. Rename it there.");
            return;
        }

        // Listing one strategy leaves out the usual ones, so the best plan must be listed too.
        List<Entry> listed = yaml.At(Section).AsEntries();
        if (!listed.Exists(own => own.Name == ScenarioForm.BestName || (IsPlanned(own.Value) && own.Value.Entries.Count == on.Length)))
            yaml.Set(Map(on.Select(name => (name, (string?)ProgrammeReader.Planned))), Section, ScenarioForm.BestName);
        foreach ((string name, double?[] amounts) in rows)
            yaml.Set(List(amounts.Select(amount => Grouped(amount ?? 0))), Section, ScenarioForm.ProposalName, name);
    }
}
