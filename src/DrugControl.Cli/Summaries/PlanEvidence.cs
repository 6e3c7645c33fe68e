using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Cli.Summaries;

/// <summary>The evidence that a plan is good, a sentence a line. Differences are set against its gain over doing nothing.</summary>
internal sealed class PlanEvidence(Scenario scenario, Plan plan, bool isRobust)
{
    private const int MostNamed = 6;

    // The relative error of an objective from the accurate simulator; and that of a relaxed optimum, as a share of the gain.
    private const double SimulationError = 1e-9, RelaxationError = 1e-4;

    private readonly bool hasGrants = scenario.Grants is not null;

    public IEnumerable<string> Lines()
    {
        if (plan.Gain is > 0 and var gain)
            yield return $"Gain over doing nothing: {PlanSummary.Amount(scenario, gain)}.";
        yield return Relaxation();
        if (plan.WithoutSteadiness is { } unsteady)
            yield return Steadiness(plan.Run.Objective - unsteady.Objective);
        if (plan.EvenEffort is { IsAffordable: false })
            yield return "There is no even effort to compare with: every control at its least already passes a budget.";
        else if (plan.EvenEffort is { } even)
            yield return Against($"even effort ({Describe(even)})", even.Run);
        if (plan.ByPopulation is { } byHead)
            yield return Against("sharing the money by population", byHead);
        if (plan.MoneyLeft is { } left)
            yield return $"Money left: {Money(left)} of {Money(scenario.Budget.Available ?? 0)}.";
        if (Math.Round(plan.Run.Unused) > 0)
            yield return $"Granted, but more than the programmes can use, and so not a cost: {Money(Math.Round(plan.Run.Unused))}.";
        if (!plan.IsCutShort && !isRobust)
            yield return Binding();
    }

    private string Describe(EvenEffort even) =>
        hasGrants ? "the same steady grant for every programme" : $"every control at {Numbers.Percent(even.Share, 3)} of its range";

    private string Money(double amount) => Numbers.Money(amount, scenario.Currency);

    private string WithShare(double difference) => PlanSummary.Amount(scenario, Math.Abs(difference))
        + (plan.ShareOfGain(Math.Abs(
        difference)) is { } share ? $" ({Numbers.Percent(share)} of the {(plan.Gain > 0 ? "gain" : "change from doing nothing")})" : "");

    private double Noise =>
        Math.Max(RelaxationError * Math.Abs(plan.Gain ?? plan.Run.Objective), SimulationError * Math.Abs(plan.Run.Objective));

    private string Binding()
    {
        string[] binding = [.. plan.BindingRules, .. plan.Binding.Select(limit => limit.Name)];
        return binding.Length == 0
            ? "No limit binds: no small change that a limit forbids would do better."
            : $"Limits that bind: {string.Join("; ", binding.Take(MostNamed))}"
                + (binding.Length > MostNamed ? $"; and {Numbers.Text(binding.Length - MostNamed)} more (see --json)." : ".");
    }

    private string Steadiness(double cost) => cost <= Noise
        ? "Steady funding costs nothing: no better plan was found with breaks and any change allowed."
        : $"Steady funding costs {WithShare(cost)}. To lift its rules, write grants: {{max_change: none, unbroken: false}}.";

    private string Against(string name, Run other)
    {
        double lead = other.Objective - plan.Run.Objective;
        string verdict = Math.Abs(lead) <= SimulationError * Math.Abs(other.Objective) ? $"No different from {name}"
            : $"{(lead > 0 ? "Better" : "Worse")} than {name} by {WithShare(lead)}";
        return other.Limits.FirstOrDefault(limit => !limit.IsKept) is { } broken
            ? $"{verdict}. That yardstick does not keep {broken.Name}."
            : lead < 0 && !isRobust ? $"{verdict}. That yardstick is not held to the {(hasGrants ? "" : "levels and ")}rules."
            : verdict + ".";
    }

    private string Relaxation()
    {
        if (plan.RelaxedObjective is not { } relaxed)
            return $"The relaxed optimum was not found, so there is no gap to report. {plan.RelaxationFailure}".TrimEnd();
        (double gap, string free) = (plan.Run.Objective - relaxed, hasGrants ? "amounts" : "levels");
        return gap < -Noise ? $"The plan beats the relaxed optimum found by {WithShare(gap)}, which is therefore only a local one."
            : gap <= Noise ? $"The plan matches the relaxed optimum, in which {free} may take any value."
            : $"Gap to the relaxed optimum, with any {free} and no schedule rules: {WithShare(gap)}.";
    }
}
