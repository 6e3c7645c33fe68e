using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;

namespace DrugControl.Appraisal;

/// <summary>The recommended plan in one of the scenario's outlooks, beside the reference and the best plan found for that outlook.</summary>
internal sealed record OutlookTrial(Outlook Outlook, Scenario Scenario, Run Reference, Run Own, Run Best)
{
    // A plan holds in an outlook if it has this share of the best plan's gain there.
    private const double HoldingShare = 0.95;

    /// <summary>The plan's gain over the reference as a share of the best plan's; 1 where no plan gains anything.</summary>
    public double ShareOfBest => Best == Own ? 1
        : NoiseFloor.Minus(Reference.Objective, Best.Objective) is > 0 and var gain ? (Reference.Objective - Own.Objective) / gain
        : 0;

    public bool Holds => Own.IsWithinLimits && ShareOfBest >= HoldingShare;

    /// <summary>One search for each outlook; none where nothing new is funded. A search gives null if the model diverges.</summary>
    public static IEnumerable<Func<OutlookTrial?>> Searches(AppraisalReport appraisal, Replanner replanner, CancellationToken cancellation)
    {
        return appraisal.Funded?.Run is not { } funded ? [] : appraisal.Scenario.Outlooks.Select(Func<OutlookTrial?> (one) => () => Of(one));

        OutlookTrial? Of(Outlook outlook)
        {
            (Scenario scenario, Model model) = (appraisal.Scenario, appraisal.Scenario.Model);
            if (outlook.Values.Count == 0)
                return new(outlook, scenario, appraisal.Reference.Run!, funded, appraisal.Robust?.Ordinary.Run ?? funded);
            Parameter Under(Parameter stated) => stated with { Value = outlook.Values.GetValueOrDefault(stated.Name, stated.Value) };
            Scenario variant = scenario with { Model = model with { Parameters = [.. model.Parameters.Select(Under)] } };
            Run? reference = Replanner.TrySimulate(variant, appraisal.Reference.Run!.Policies, cancellation);
            Run? own = Replanner.TrySimulate(variant, funded.Policies, cancellation);
            if (reference is null || own is null || replanner.Rivals(variant) is not [_, ..] rivals)
                return null;
            return new(outlook, variant, reference, own, rivals.Prepend(own).MinBy(run => (!run.IsWithinLimits, run.Objective))!);
        }
    }
}
