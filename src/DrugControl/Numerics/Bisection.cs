namespace DrugControl.Numerics;

/// <summary>
/// Bisection on a yes-or-no test. Math.NET's root finders want a continuous function and give one point, where callers here need
/// to know on which side of the boundary they stand.
/// </summary>
internal static class Bisection
{
    /// <summary>More halvings than the 53 bits of a double need, unless the boundary is at 0.</summary>
    public const int ToLastBit = 100;

    /// <summary>Narrows a bracket, in either order, from a point at which the test fails and one at which it holds.</summary>
    public static (double Fails, double Holds) Narrow(double fails, double holds, Func<double, bool> test, int halvings = ToLastBit)
    {
        for (int i = 0; i < halvings; i++)
        {
            double middle = (fails + holds) / 2;
            if (middle == fails || middle == holds)
                break;
            (fails, holds) = test(middle) ? (fails, middle) : (middle, holds);
        }

        return (fails, holds);
    }
}
