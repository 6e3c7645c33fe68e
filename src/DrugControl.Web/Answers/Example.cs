using DrugControl.Input;
using DrugControl.Input.Forms;
using DrugControl.Input.Starting;

namespace DrugControl.Web.Answers;

/// <summary>Work whose only use is to have its code compiled: every place shares the built-in place's formulas.</summary>
internal static class Example
{
    public static void Plan(Job job, PageOptions options)
    {
        ScenarioForm place = Standalone.Open(BuiltIns.Scenario(PlaceForm.UsualModel)!);
        FilledForm filled = FormFiller.Fill(ScenarioForm.Blank, place.Values.ToDictionary(field => field.Key, string? (field) => field.Value));
        new PlanSteps(filled, width: 0, job).Run(options);
    }
}
