using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>Multi-start Newton's method: collects the distinct equilibria that are reached from many starts.</summary>
internal sealed class EquilibriumSearch(SteadySystem system, double[]? drugFree)
{
    // Two roots are one within these shares, of each size and of the largest. Near a fold, Newton's method gets only half the digits.
    private const double SameShare = 1e-5, SameFloor = 1e-10;

    // Crowded towards the lower state, since close to R0 = 1 the watershed is next to the drug-free one.
    private static readonly double[] SharesBetween = [1e-6, 1e-4, 1e-2, 0.1, 0.3, 0.5, 0.7, 0.9];

    // Beside an infinite slope, powers can balance at a minute size.
    private static readonly double[] SharesBesideSteep = [1e-10, 1e-8, .. SharesBetween];

    private readonly List<Equilibrium> found = drugFree is null ? [] : [new(system, drugFree)];

    /// <summary>Drug-free first, then by prevalence.</summary>
    public IReadOnlyList<Equilibrium> Found => [.. found.OrderBy(e => (e.Kind, e.Prevalence ?? e.Point.Sum()))];

    /// <summary>The wanted number of starts, or fewer for a large model, since the work for each grows with the cube of its size.</summary>
    public int Affordable(int wanted) => (int)Math.Clamp(wanted * Math.Pow(40.0 / system.Free.Length, 3), Math.Min(4, wanted), wanted);

    /// <summary>A seeded start, by turns about the starting population and about the drug-free one, which can be far from it.</summary>
    public double[] Start(int number)
    {
        double typical = (number % 2 == 0 ? drugFree : null)?.Sum() ?? system.Origin.Sum(Math.Abs);
        return ScatteredStarts.At(system, typical > 0 ? typical : 1, number);
    }

    public void TryScattered(int count, CancellationToken cancellation)
    {
        var points = new double[]?[2 * count];
        Cores.For(count, k => (points[2 * k], points[(2 * k) + 1]) = SolveBothWays(Start(k)), cancellation);
        foreach (double[]? point in points)
            Add(point);
    }

    /// <summary>Under a root, an equilibrium with an empty compartment draws Newton's method only from very near.</summary>
    public void TryEmpty()
    {
        int[] rooted = [.. system.Model.UnderRoots.Intersect(system.Free)];
        if (rooted.Length == 0)
            return;
        foreach (int[] empty in rooted.Select(i => new[] { i }).Append(rooted))
            TryFrom([.. system.Origin.Select((size, i) => empty.Contains(i) ? 0 : size)]);
    }

    /// <summary>An unstable equilibrium lies on the watershed between two stable ones, often close to one of them.</summary>
    public void TryBetween()
    {
        IReadOnlyList<Equilibrium> known = Found;
        foreach ((Equilibrium low, Equilibrium high) in known.Zip(known.Skip(1))
            .Where(pair => pair.First.FrozenStability == pair.Second.FrozenStability || !pair.First.HasSlopes))
        {
            foreach (double share in low.HasSlopes ? SharesBetween : SharesBesideSteep)
                TryFrom([.. low.Point.Zip(high.Point, (a, b) => double.Lerp(a, b, share))]);
        }
    }

    public void TryFrom(double[] start)
    {
        (double[]? plain, double[]? interior) = SolveBothWays(start);
        Add(plain);
        Add(interior);
    }

    /// <summary>Records a solution, and returns the point of the equilibrium that stands for it.</summary>
    public double[]? Add(double[]? point)
    {
        if (point is null)
            return null;
        if (found.Find(known => system.AreNear(point, known.Point, SameShare, known.HasSlopes ? SameFloor : 0)) is { } same)
            return same.Point;

        // On a continuum every start gives a new point, each with a zero eigenvalue. The first of each sort stands for the rest.
        var equilibrium = new Equilibrium(system, point);
        bool IsKin(Equilibrium known) => IsFlat(equilibrium) && IsFlat(known) && known.Kind == equilibrium.Kind;
        bool hasKin = found.Exists(IsKin);
        for (int k = 0; k < found.Count; k++)
            found[k] = IsKin(found[k]) ? found[k] with { IsOneOfMany = true } : found[k];
        if (found.Find(known => IsKin(known) && known.FrozenStability == equilibrium.FrozenStability) is { } representative)
            return representative.Point;
        found.Add(equilibrium with { IsOneOfMany = hasKin });
        return point;
    }

    private static bool IsFlat(Equilibrium equilibrium) =>
        equilibrium.Eigenvalues.Count == 0 ? equilibrium.HasSlopes || equilibrium.FrozenStability == Stability.Undecided
            : equilibrium.Eigenvalues.Any(z => z == 0);

    private (double[]?, double[]?) SolveBothWays(double[] start) =>
        (system.Solve(start), system.Free.All(i => start[i] > 0) ? system.SolveInterior(start) : null);
}
