namespace DrugControl.Tests.Support;

internal static class Near
{
    /// <summary>Asserts agreement relative to the expected value, or to the floor where that is larger.</summary>
    public static void Equal(double expected, double actual, double tolerance, double floor = 0) =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance * Math.Max(Math.Abs(expected), floor),
            $"Expected {expected:R} within {tolerance:G2} (relative), but got {actual:R}.");
}
