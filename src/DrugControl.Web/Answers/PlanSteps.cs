using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Input.Forms;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Uncertainty;

namespace DrugControl.Web.Answers;

/// <summary>Asks the library for the plan and then for what takes longer, and sends each answer as it comes.</summary>
internal sealed class PlanSteps(FilledForm filled, int width, Job job)
{
    private const int Seed = 1;

    private readonly Scenario scenario = filled.Scenario;

    private bool HasPins => scenario is { Grants: not null, Regions.Count: 0 } && scenario.Programmes.Any(own => own.Commitments.Count > 0);

    public void Run(PageOptions options)
    {
        Failures.RefuseLarge(scenario, options);
        job.Send(new { Read = PlanView.Reading(filled) });
        RefuseDearPins();
        Plan plan = PlanOf(scenario);
        Run idle = Simulator.Simulate(scenario, job.Stop);
        var view = new PlanView(scenario, plan, idle);
        job.Send(new { Plan = view.Summary(null) });

        Alternative? proposal = Proposal(plan.Run);
        Alternative? pins = Pins(plan.Run);
        job.Send(new { Proposal = proposal?.Words(null), Pins = pins?.Words(null) });
        var charts = new PlanCharts(scenario, idle, plan.Run, proposal?.Run, width);
        job.Send(new { Charts = charts.Draw(null) });
        if (!UncertaintyAnalysis.HasUncertainty(scenario))
            return;

        job.Progress("Working out the intervals");
        if (Draw(idle, plan.Run) is not { } draws)
            return;
        job.Send(new { Plan = view.Summary(draws), Charts = charts.Draw(draws) });
        job.Send(new { Proposal = WithIntervals(proposal), Pins = WithIntervals(pins) });
    }

    private IReadOnlyList<Remark>? WithIntervals(Alternative? other) => other?.Words(Draw(other.Best, other.Run));

    /// <summary>The <c>plan</c> command's. For one place's grants, the search is over before evidence is sought, so that is left out.</summary>
    private Plan PlanOf(Scenario own) => Planner.Plan(
        own, new PlanOptions { WantsEvidence = own.Grants is null || own.Regions.Count > 0, Progress = job.Progress }, job.Stop);

    /// <summary>The planner would find this too, but its words are for a scenario file.</summary>
    private void RefuseDearPins()
    {
        if (!HasPins)
            return;
        var pinned = scenario.Programmes.ToDictionary(own => own.Name, IReadOnlyList<double> (own) => own.FixedOr(0, scenario.Periods));
        if (LimitWords.Overspent(scenario, Simulator.SimulateGrants(scenario, pinned, job.Stop)) is { } excess)
            throw new FormException([new FieldNote(Fields.Pins, $"The pinned grants alone are {excess}. Lower them, or raise the budget.")]);
    }

    private Alternative? Proposal(Run plan)
    {
        Strategy? strategy = scenario.Strategies.FirstOrDefault(own => own.Name == ScenarioForm.ProposalName);
        if (strategy is null || scenario.Grants is null || strategy.Given(scenario).Count < scenario.Programmes.Count)
            return null;
        Run run = Simulator.SimulateGrants(scenario, strategy.Given(scenario), job.Stop);
        return new Alternative(scenario, "The proposal", run, "the plan above", plan);
    }

    private Alternative? Pins(Run plan) => !HasPins ? null : new Alternative(
        scenario, "With these pins, the plan", plan, "the best plan found without them",
        PlanOf(scenario with { Programmes = [.. scenario.Programmes.Select(own => own.Committed([]))] }).Run);

    /// <summary>The brief's draws, with the second run measured against the first. Null, with a word to the page, if they fail.</summary>
    private UncertaintyReport? Draw(Run reference, Run run)
    {
        ResolvedStrategy[] pair = [new(Strategy.NoIntervention, reference), new(Strategy.NoIntervention with { Name = "Plan" }, run)];
        try
        {
            // The scenario's own reference is not of the pair. With nothing recommended, no time goes on a tornado.
            Scenario plain = scenario.Reference is null ? scenario : scenario with { Reference = null };
            Comparison compared = StrategyComparer.Rank(plain, pair) with { Recommended = null };
            return UncertaintyAnalysis.Run(compared, AppraisalOptions.DefaultDrawsOf(scenario), Seed, job.Stop);
        }
        catch (NoAnswerException failure)
        {
            job.Send(new { NoIntervals = $"There are no intervals. {failure.Message}" });
            return null;
        }
    }
}
