using DrugControl.Expressions;

namespace DrugControl.Analysis;

/// <summary>
/// The stability of an equilibrium at which an empty compartment has an infinite slope, so that there are no eigenvalues. It is
/// read from the sign of that compartment's rate, bounded by interval arithmetic over all nearby sizes of the others.
/// </summary>
internal static class SteepStability
{
    // "Nearby", as a share of each size, or of the scale for an empty compartment. It is vast beside the size that is tested.
    private const double Neighbourhood = 1e-12;

    public static Stability Of(SteadySystem system, double[] point)
    {
        double[] jacobian = system.Jacobian(point);
        int order = system.Free.Length;
        int[] steep = [.. Enumerable.Range(0, order).Where(k => !Array.TrueForAll(jacobian[(k * order)..((k + 1) * order)], double.IsFinite))];
        if (steep.Length == 0 || steep.Any(k => point[system.Free[k]] != 0))
            return Stability.Undecided;

        bool Grows(int k) => jacobian[k * (order + 1)] == double.PositiveInfinity && RateJustAbove(system, point, system.Free[k]).Low > 0;
        bool Empties(int k) => jacobian[k * (order + 1)] == double.NegativeInfinity && RateJustAbove(system, point, system.Free[k]).High < 0;
        if (steep.Any(Grows))
            return Stability.Unstable;
        if (system.AllowsNegative || !steep.All(Empties))
            return Stability.Undecided;

        // These empty in a time that shrinks with the disturbance, and stay empty, so the rest decide. None may refill them.
        int[] rest = [.. system.Free.Where((_, k) => !steep.Contains(k))];
        var face = new SteadySystem(system.Model, new(system.Constants, system.Origin), rest, point);
        if (face.Laws.Length > system.Laws.Length)
            return Stability.Undecided;
        return face.Laws.Length == rest.Length ? Stability.Stable : Equilibrium.Verdict(face.Eigenvalues(point));
    }

    private static Interval RateJustAbove(SteadySystem system, double[] point, int compartment)
    {
        FrozenModel model = system.Model;
        return Interval.Of(model.Model.Rates[compartment], name =>
        {
            if (model.PositionOf(name) is >= 0 and int position)
                return Interval.Exactly(system.Constants[position]);
            int i = model.IndexOf(name);
            double reach = Neighbourhood * (point[i] == 0 ? system.Scale : Math.Abs(point[i]));
            return i == compartment ? Interval.Exactly(LimitFromAbove.Least) : new(point[i] == 0 ? 0 : point[i] - reach, point[i] + reach);
        });
    }
}
