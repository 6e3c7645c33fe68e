using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;

namespace DrugControl.Appraisal;

/// <summary>A programme of the recommended plan that adds to the burden. <see cref="Without"/> is the same plan with it switched off.</summary>
internal sealed record HarmfulProgramme(Programme Programme, Run Without)
{
    // Harm below this share of the whole burden could be a solver's leavings.
    private const double LeastShare = 1e-5;

    /// <summary>The most harmful first.</summary>
    public static IReadOnlyList<HarmfulProgramme> Of(Scenario scenario, Run plan, CancellationToken cancellation) =>
    [
        .. from funding in Funding.Of(scenario, plan)
           where funding.IsUsed
           let without = Replanner.TrySimulate(scenario, [.. plan.Policies.Select(policy => Off(policy, funding.Index))], cancellation)
           where plan.Burden - without?.Burden > LeastShare * Math.Abs(plan.Burden)
           orderby without.Burden
           select new HarmfulProgramme(funding.Programme, without),
    ];

    private static Policy Off(Policy policy, int control)
    {
        double[] Zeroed(double[] levels) => [.. levels.Select((level, j) => j == control ? 0 : level)];
        return new(
            [.. policy.Pieces.Select(piece => piece with { Start = Zeroed(piece.Start), End = Zeroed(piece.End) })],
            [.. policy.Schedule.Select((row, j) => j == control && row is not null ? new double[row.Count] : row)]);
    }
}
