using System.Collections.ObjectModel;
using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>The money, reach and mean level of each programme in each period of one place's run.</summary>
internal sealed class Accounts
{
    private readonly RunKernels kernels;
    private readonly Scenario scenario;
    private readonly Policy policy;
    private readonly double[][] paid, reach, levels, unused;

    // For each period, and then the follow-up.
    private readonly double[] otherCash;

    public Accounts(RunKernels kernels, Policy policy)
    {
        (this.kernels, scenario, this.policy) = (kernels, kernels.System.Scenario, policy);
        (paid, reach, levels, unused, otherCash) = (Table(), Table(), Table(), Table(), new double[scenario.Periods + 1]);

        double[][] Table() => [.. scenario.Programmes.Select(_ => new double[scenario.Periods])];
    }

    private bool HasGrants => scenario.Grants is not null;

    /// <summary>Moves what has been integrated over a piece, or over the follow-up, out of the values and into the accounts.</summary>
    public void Book(PolicyPiece piece, double[] values)
    {
        int k = piece.Period;
        otherCash[k] += HasGrants ? Take(kernels.OtherCash) : 0;
        for (int j = 0; j < paid.Length && k < scenario.Periods; j++)
        {
            paid[j][k] += Take(kernels.Costs + j);
            reach[j][k] += Take(kernels.Reach + j);
            unused[j][k] += HasGrants ? Take(kernels.Unused + j) : 0;
            double area = HasGrants ? Take(kernels.Levels + j) : (piece.Start[j] + piece.End[j]) / 2 * (piece.To - piece.From);
            levels[j][k] += area * scenario.Periods / scenario.Horizon;
        }

        double Take(int integral)
        {
            double amount = values[integral];
            values[integral] = 0;
            return amount;
        }
    }

    /// <summary>Gives the run its cost, its objective and these accounts. <paramref name="values"/> are those at its end.</summary>
    public Run Close(Run run, double[] values)
    {
        // What was set for a whole period is known exactly, and a budget may be spent to the last unit.
        for (int j = 0; j < paid.Length; j++)
            policy.Schedule[j]?.ToArray().CopyTo(HasGrants ? paid[j] : levels[j], 0);

        double[][] spend = Array.ConvertAll(paid, row => row.ToArray());
        double setup = 0, discountedSetup = 0;
        var byPeriod = new double[scenario.Periods];
        foreach ((int j, Programme programme) in scenario.Programmes.Index())
        {
            for (int k = 0; k < scenario.Periods; k++)
            {
                double due = policy.Schedule[j] is { } row ? programme.SetupDue(row, k) : 0;
                (setup, discountedSetup) = (setup + due, discountedSetup + (due * scenario.DiscountFactor(scenario.PeriodStart(k))));
                spend[j][k] += due * scenario.PriceIndex(k);
                byPeriod[k] += spend[j][k];
                levels[j][k] = HasGrants ? Math.Min(levels[j][k], Math.Max(0, programme.TopLevel)) : levels[j][k];
            }
        }

        double cost = values[kernels.DiscountedCost] + discountedSetup;
        return run with
        {
            Cost = cost,
            Objective = scenario.Objective.Of(run.Burden, cost),
            UndiscountedCost = values[kernels.OtherCost] + (HasGrants ? values[kernels.Used] + setup : byPeriod.Sum()),
            SpendByPeriod = byPeriod,
            SpendByControl = Named(spend, _ => true),
            ReachByControl = Named(reach, programme => programme.Reach is not null),
            MeanLevels = Named(levels, _ => true),
            Grants = Named(paid, _ => HasGrants),
            UnusedGrants = Named(unused, _ => HasGrants),
            OtherCashByPeriod = HasGrants ? otherCash : [],
        };
    }

    private ReadOnlyDictionary<string, IReadOnlyList<double>> Named(double[][] rows, Func<Programme, bool> include)
    {
        var named = new Dictionary<string, IReadOnlyList<double>>();
        for (int j = 0; j < rows.Length; j++)
        {
            if (include(scenario.Programmes[j]))
                named[scenario.Programmes[j].Name] = rows[j];
        }

        return named.AsReadOnly();
    }
}
