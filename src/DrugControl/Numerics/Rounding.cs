namespace DrugControl.Numerics;

/// <summary>Sizes that belong to floating point itself, and to no one method.</summary>
internal static class Rounding
{
    /// <summary>Added to a divisor that may be 0, and too small to change any other.</summary>
    public const double Tiny = 1e-300;

    /// <summary>Two results this close, relative to their size, differ only by the order of their sums.</summary>
    public const double Relative = 1e-12;

    /// <summary>A count or a share this close to a whole number or a bound is on it.</summary>
    public const double Slack = 1e-9;
}
