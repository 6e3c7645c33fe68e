namespace DrugControl.Modeling;

/// <summary>Puts budgets, earmarks and regional floors and caps in one form.</summary>
internal static class SpendLimits
{
    public static IReadOnlyList<SpendLimit> Of(Scenario scenario)
    {
        var limits = new List<SpendLimit>();
        int last = scenario.Periods - 1;
        Budget budget = scenario.Budget;
        if (budget.Total is { } total)
            limits.Add(new("the total budget", SpendLimitKind.Total, Relation.AtMost, total, 0, last));

        double released = 0;
        for (int k = 0; k < (budget.PerPeriod?.Count ?? 0); k++)
        {
            released += budget.PerPeriod![k];
            string period = Calendar.PeriodName(scenario, k);
            limits.Add(budget.CarryOver
                ? new($"the budget to the end of {period}", SpendLimitKind.CarryOver, Relation.AtMost, released, 0, k)
                : new($"the budget for {period}", SpendLimitKind.Period, Relation.AtMost, budget.PerPeriod[k], k, k));
        }

        for (int j = 0; j < scenario.Programmes.Count; j++)
        {
            Programme programme = scenario.Programmes[j];
            AddRange($"on {programme.Name}", SpendLimitKind.Earmark, programme.MinSpend, programme.MaxSpend, j, null);
        }

        for (int r = 0; r < scenario.Regions.Count; r++)
        {
            Region region = scenario.Regions[r];
            AddRange($"in {region.Name}", SpendLimitKind.Region, region.MinBudget, region.MaxBudget, null, r);
        }

        return limits;

        void AddRange(string where, SpendLimitKind kind, double? floor, double? cap, int? programme, int? region)
        {
            if (floor > 0)
                limits.Add(new($"the least spend {where}", kind, Relation.AtLeast, floor.Value, 0, last, programme, region));
            if (cap is not null)
                limits.Add(new($"the most spend {where}", kind, Relation.AtMost, cap.Value, 0, last, programme, region));
        }
    }
}
