using System.Numerics;

namespace DrugControl.Input.Tables.Subtotals;

/// <summary>
/// Weighs whether some rows are the sum of others. Evidence is minus the logarithm of the chance that so close a match is a
/// coincidence: 3,000 = 2,000 + 1,000 is almost none, while 3,127 = 2,084 + 1,043 in several columns is a great deal.
/// </summary>
internal sealed class SumEvidence
{
    private const int MostColumns = 40;

    // Each of n rounded parts is out by up to half a unit, so their sum is seldom out by more than this times √n units.
    private const double RoundingSpread = 0.75;

    // No rounding leaves a whole below this share of its parts.
    private const double ShortShare = 0.9;

    private readonly double[][] columns;

    // The place of each column's last digit.
    private readonly double[] units;

    /// <summary><paramref name="columns"/> have NaN for a missing value, and none below 0. The first must add up.</summary>
    public SumEvidence(IEnumerable<double[]> columns)
    {
        this.columns = [.. columns.Take(MostColumns)];
        units = Array.ConvertAll(this.columns, Unit);
    }

    /// <summary>A row's number in the first column; 0 if it is missing.</summary>
    public double Size(int row) => double.IsNaN(columns[0][row]) ? 0 : columns[0][row];

    public double Size(IEnumerable<int> rows) => rows.Sum(Size);

    /// <summary>How far the first column's sum of so many rows can be out through rounding.</summary>
    public double Slack(int count) => Slack(0, count);

    public bool IsMissing(int row) => double.IsNaN(columns[0][row]);

    /// <summary>Null unless the first column adds up, to rounding.</summary>
    public double? Of(IReadOnlyList<int> wholes, IReadOnlyList<int> parts)
    {
        var matched = new List<double[]>();
        (double evidence, int tried) = (0, 0);
        for (int c = 0; c < columns.Length; c++)
        {
            double[] column = columns[c];
            double whole = wholes.Sum(row => column[row]), sum = parts.Sum(row => column[row]), gap = Math.Abs(whole - sum);
            bool isMatch = whole > 0 && gap <= Slack(c, wholes.Count + parts.Count);
            if (c == 0 && !isMatch)
                return null;

            // A rate or a code is no larger for a whole than for its parts, and says nothing either way.
            if (!isMatch && !(sum < 2 * whole && whole < 2 * sum))
                continue;
            tried++;
            if (!isMatch)
                continue;

            // The sum could have missed by about one part, or by as much as the parts stray from a column that already matches.
            double room = matched.Select(other => Stray(column, other, parts)).Append(sum / parts.Count).Min();
            double width = Width(c, gap, parts);
            evidence += Math.Max(0, Math.Log(room / width));
            matched.Add(column);
        }

        // Among many columns, a few match by chance.
        for (int k = 1; k < matched.Count; k++)
            evidence -= Math.Log((double)(tried - k) / k);
        return Math.Max(0, evidence);
    }

    /// <summary>Whether a row is the largest in some column and yet well below the others' sum, as a city is among its neighbours.</summary>
    public bool FallsShort(int whole, IReadOnlyList<int> parts) => columns.Any(
        column => parts.All(row => column[row] < column[whole]) && column[whole] < ShortShare * parts.Sum(row => column[row]));

    public bool IsExact(int whole, IReadOnlyList<int> parts) => Math.Abs(Size(whole) - Size(parts)) < units[0] / 2;

    /// <summary>For the largest row against all the others, which could have missed by its whole size. It need not add up.</summary>
    public double OfAll(int whole, IReadOnlyList<int> parts) =>
        Math.Max(Of([whole], parts) ?? 0, Math.Log(Size(whole) / Width(0, Math.Abs(Size(whole) - Size(parts)), parts)));

    /// <summary>The root of the squared differences between two columns, once they are scaled to the same sum.</summary>
    private static double Stray(double[] column, double[] other, IReadOnlyList<int> rows)
    {
        double scale = rows.Sum(row => column[row]) / rows.Sum(row => other[row]);
        return double.IsFinite(scale) ? Math.Sqrt(rows.Sum(row => Math.Pow(column[row] - (scale * other[row]), 2))) : 0;
    }

    private static double Unit(double[] column)
    {
        double unit = 1e6;
        while (unit > 1e-6 && column.Any(value => Math.Abs((value / unit) - Math.Round(value / unit)) > 1e-6 || (value > 0 && value < unit / 2)))
            unit /= 10;
        return unit;
    }

    private double Slack(int c, int count) => units[c] * Math.Max(1, RoundingSpread * Math.Sqrt(count));

    /// <summary>The span of sums that would have matched as well.</summary>
    private double Width(int c, double gap, IReadOnlyList<int> parts) =>
        gap < units[c] / 2 && parts.Count > 1 ? CommonFactor(c, parts) : (2 * gap) + units[c];

    private double CommonFactor(int c, IReadOnlyList<int> rows)
    {
        BigInteger factor = 0;
        foreach (int row in rows.Where(row => columns[c][row] > 0))
            factor = BigInteger.GreatestCommonDivisor(factor, new(Math.Round(columns[c][row] / units[c])));
        return Math.Max(1, (double)factor) * units[c];
    }
}
