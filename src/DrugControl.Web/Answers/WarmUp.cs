using DrugControl.Input;
using DrugControl.Input.Forms;
using DrugControl.Input.Starting;
using DrugControl.Web.Hosting;

namespace DrugControl.Web.Answers;

/// <summary>Plans the built-in place while the user fills in the form, to have the code compiled: every place shares its formulas.</summary>
internal sealed class WarmUp(PageOptions options) : IDisposable
{
    // .NET optimises a method only after it has run for a while.
    private const int Rounds = 3;

    private readonly CancellationTokenSource stop = new();
    private Task work = Task.CompletedTask;

    public void Start() => work = Task.Run(Plan);

    /// <summary>For when real work needs the processor.</summary>
    public void Stop() => stop.Cancel();

    public void Dispose()
    {
        Stop();
        work.Wait();
        stop.Dispose();
    }

    private void Plan()
    {
        try
        {
            ScenarioForm place = Standalone.Open(BuiltIns.Scenario(PlaceForm.UsualModel)!);
            FilledForm filled = FormFiller.Fill(ScenarioForm.Blank, place.Values.ToDictionary(own => own.Key, string? (own) => own.Value));
            for (int round = 0; round < Rounds; round++)
                new PlanSteps(filled, width: 0, new Job(message => Responses.ToJson(message), stop.Token)).Run(options);
        }
        catch (Exception failure)
        {
            if (!stop.IsCancellationRequested)
                options.Warn?.Invoke(Failures.Explain(failure));
        }
    }
}
