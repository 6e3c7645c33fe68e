using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Control;

/// <summary>Finds the best continuous controls by forward-backward sweeps on Pontryagin's conditions.</summary>
public static class Optimizer
{
    /// <summary>Minimises the scenario's objective within its bounds, budgets, earmarks, commitments and constraints.</summary>
    /// <exception cref="NoAnswerException">The limits cannot be met, the model diverges, or the accuracy was not reached.</exception>
    public static Optimum Optimize(Scenario scenario, OptimizeOptions? options = null, CancellationToken cancellation = default) =>
        throw new NoAnswerException(NoAnswerReason.NotConverged, "The sweep is not built yet.");
}
