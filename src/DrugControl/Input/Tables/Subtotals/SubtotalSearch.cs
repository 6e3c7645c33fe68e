namespace DrugControl.Input.Tables.Subtotals;

/// <summary>
/// Finds the rows that are sums of other rows, though their names do not say so. By the evidence, each is certain, doubtful (the user
/// must say), or only suspect.
/// </summary>
internal sealed class SubtotalSearch
{
    // Agencies' totals take in people of no known place, so a whole may exceed its parts by this share.
    private const double Unplaced = 0.03;

    // Rows that add up to this many times their stated total hold some people twice.
    private const double Excess = 1.25;

    // A suppressed count is below this.
    private const double Suppressed = 10;

    // Limits on the work for one row, and on a block of wholes such as a country's regions.
    private const int MostRuns = 20, LongestBlock = 30;

    // Odds against a coincidence, as evidence.
    private static readonly double Certain = Math.Log(1000), Likely = Math.Log(100), Possible = Math.Log(20), OddName = Math.Log(10);

    private readonly SumEvidence sums;
    private readonly string[] names;
    private readonly int[] rows;

    /// <summary>
    /// <paramref name="totals"/> are the rows that are labelled as sums. <paramref name="groups"/> gives the places that a row is in.
    /// </summary>
    public SubtotalSearch(SumEvidence sums, string[] names, int[] totals, Func<int, IEnumerable<string>> groups)
    {
        (this.sums, this.names, rows) = (sums, names, [.. Enumerable.Range(0, names.Length).Except(totals)]);
        if (rows.Length < 3)
            return;
        Accept(BothWays(rows, order => Runs(order, Certain + Tries, leastParts: 2)));
        if (Found.Count > 0)
            Accept(BothWays(rows, order => Runs(order, Certain + Tries, leastParts: 1)));
        FindNamedGroups(groups);

        double stated = totals.Select(sums.Size).Where(total => total >= Leaves.Max(sums.Size)).DefaultIfEmpty(double.NaN).Max();
        if (!IsNear(stated, sums.Size(Leaves)))
            FindLayers(stated);
        if (IsNear(stated, sums.Size(Leaves)))
            return;
        FindWhole();
        FindLoneRuns();
        if (sums.Size(Leaves) > Excess * Math.Max(stated, sums.Size(totals)))
            ExceededTotal = totals.MaxBy(sums.Size);
    }

    /// <summary>The rows that are certainly sums, each with its parts.</summary>
    public Dictionary<int, int[]> Found { get; } = [];

    public Dictionary<int, int[]> Doubtful { get; } = [];

    public Dictionary<int, int[]> Suspect { get; } = [];

    /// <summary>A labelled total that is far less than the rows that are left, if there is one.</summary>
    public int? ExceededTotal { get; }

    private int[] Leaves => Array.FindAll(rows, row => !Found.ContainsKey(row));

    /// <summary>The evidence that is used up by trying every row, upwards and downwards.</summary>
    private double Tries => Math.Log(2 * rows.Length);

    /// <summary>The largest row, if it was left out as a likely sum and the rows that are kept exceed it, but not many times over.</summary>
    public int? ExceededBy(bool[] kept)
    {
        int largest = Enumerable.Range(0, names.Length).MaxBy(sums.Size);
        double ratio = sums.Size(rows.Where(row => kept[row])) / sums.Size(largest);
        return !kept[largest] && Doubtful.ContainsKey(largest) && ratio is > 1 + Unplaced and < 2 ? largest : null;
    }

    private static List<Sum> BothWays(int[] order, Func<int[], List<Sum>> search) =>
        new[] { search(order), search([.. order.Reverse()]) }.MaxBy(found => found.Sum(sum => 1 + sum.Evidence))!;

    private static void Add(Dictionary<int, int[]> set, IEnumerable<Sum> found)
    {
        foreach (Sum sum in found)
            set.TryAdd(sum.Whole, sum.Parts);
    }

    private void Accept(IEnumerable<Sum> found) => Add(Found, found);

    private static bool IsNear(double whole, double sum) => Math.Abs(whole - sum) <= Unplaced * whole;

    private double NameEvidence(int whole, int[] parts) => PlaceNames.IsOftenWhole(names[whole]) ? Likely
        : PlaceNames.StandsOut(names[whole], Array.ConvertAll(parts, part => names[part])) ? OddName : 0;

    /// <summary>The best run from the start of <paramref name="following"/> that adds up to a row.</summary>
    private Sum? Run(int whole, IEnumerable<int> following, int leastParts)
    {
        var parts = new List<int>();
        (Sum? best, double sum, int tried) = (null, 0, 0);
        foreach (int row in sums.Size(whole) > 0 ? following : [])
        {
            parts.Add(row);
            double gap = (sum += sums.Size(row)) - sums.Size(whole), slack = sums.Slack(parts.Count + 1);
            if (gap > slack || tried > MostRuns)
                break;
            if (gap < -slack || parts.Count < leastParts)
                continue;
            tried++;
            if (sums.Of([whole], parts) is { } evidence && !(evidence < best?.Evidence))
                best = new Sum(whole, [.. parts], evidence);
        }

        return best;
    }

    /// <summary>Works up from the last row, so that a sum stands for its parts when the row above is tried.</summary>
    private List<Sum> Runs(int[] order, double leastEvidence, int leastParts)
    {
        var found = new List<Sum>();
        var following = new Stack<int>();
        foreach (int row in order.Reverse())
        {
            if (Run(row, following, leastParts) is { } sum && sum.Evidence >= leastEvidence)
            {
                found.Add(sum);
                Array.ForEach(sum.Parts, _ => following.Pop());
            }

            following.Push(row);
        }

        return found;
    }

    /// <summary>A row that has the name of a place that others are in, and is at least their sum.</summary>
    private void FindNamedGroups(Func<int, IEnumerable<string>> groups)
    {
        ILookup<string, int> members = Leaves.SelectMany(row => groups(row).Distinct(), (row, group) => (row, group))
            .ToLookup(member => member.group, member => member.row, StringComparer.OrdinalIgnoreCase);
        foreach (int whole in Leaves.OrderByDescending(sums.Size).DistinctBy(row => names[row]))
        {
            int[] parts = [.. members[AgencyMarks.PlainName(names[whole])].Where(row => row != whole)];
            if (parts.Length > 1 && sums.Size(whole) > 0 && sums.Size(whole) >= sums.Size(parts) - sums.Slack(parts.Length))
                (sums.Of([whole], parts) is null && !IsNear(sums.Size(whole), sums.Size(parts)) ? Doubtful : Found)[whole] = parts;
        }
    }

    /// <summary>A whole layer of sums, such as a country's regions, of which the first row may be the sum in turn.</summary>
    private void FindLayers(double stated)
    {
        foreach (Func<int[], List<Sum>> search in new[] { Tiling, Block })
        {
            List<Sum> layer = BothWays(Leaves, order => search(order) is [_, ..] plain ? plain : UnderFirst(order, search));
            double evidence = layer.Sum(sum => sum.Evidence), left = sums.Size(Leaves.Except(layer.Select(sum => sum.Whole)));
            if (evidence >= Certain + Math.Log(2) || Math.Abs(stated - left) <= sums.Slack(rows.Length))
                Accept(layer);
            else if (evidence >= Possible)
                Add(Doubtful, layer);
        }

        List<Sum> UnderFirst(int[] order, Func<int[], List<Sum>> search)
        {
            List<Sum> layer = search(order[1..]);
            int[] wholes = [.. layer.Select(sum => sum.Whole)];
            return wholes.Length > 0 && sums.Of([order[0]], wholes) is { } evidence ? [.. layer, new(order[0], wholes, evidence)] : [];
        }
    }

    /// <summary>Two or more sums, each followed by its parts, with no row left over.</summary>
    private List<Sum> Tiling(int[] order)
    {
        var layer = new List<Sum>();
        for (int at = 0; at < order.Length; at += 1 + layer[^1].Parts.Length)
        {
            IEnumerable<int> following = new ArraySegment<int>(order, at + 1, order.Length - at - 1);
            if ((Run(order[at], following, 2) ?? Run(order[at], following, 1)) is not { } sum)
                return [];
            layer.Add(sum);
        }

        return layer.Count > 1 && layer.Exists(sum => sum.Parts.Length > 1) ? layer : [];
    }

    /// <summary>A few large rows that add up to all those that follow them. They share the evidence.</summary>
    private List<Sum> Block(int[] order)
    {
        for (int count = 2; count <= Math.Min(LongestBlock, order.Length / 3); count++)
        {
            (int[] wholes, int[] parts) = (order[..count], order[count..]);
            if (sums.Of(wholes, parts) is { } evidence && wholes.Max(sums.Size) >= parts.Max(sums.Size))
                return [.. wholes.Select(whole => new Sum(whole, parts, evidence / count))];
        }

        return [];
    }

    /// <summary>The largest row, wherever it stands, against all the others.</summary>
    private void FindWhole()
    {
        while (Leaves is { Length: > 2 } leaves && leaves.MaxBy(sums.Size) is var whole && sums.Size(whole) > 0)
        {
            int[] parts = Array.FindAll(leaves, row => row != whole);
            double gap = sums.Size(whole) - sums.Size(parts), ofName = NameEvidence(whole, parts);
            double evidence = sums.OfAll(whole, parts) + (Found.Count > 0 ? Likely : ofName);
            bool isExact = sums.IsExact(whole, parts), isNear = isExact || IsNear(sums.Size(whole), sums.Size(parts));
            if (isNear && evidence >= Certain && (isExact || parts.Length > 3))
            {
                Found[whole] = parts;
                continue;
            }

            bool hidesParts = gap > 0 && gap < Suppressed * parts.Count(sums.IsMissing) && !sums.FallsShort(whole, parts)
                && (ofName > 0 || whole == leaves[0] || whole == leaves[^1]);
            if (hidesParts || (isNear && evidence >= (isExact ? Possible : Likely) && (isExact || ofName > 0 || parts.Length > 3)))
                Doubtful[whole] = parts;
            else if (isExact || (gap > 0 && ofName > 0))
                Suspect[whole] = parts;
            return;
        }
    }

    /// <summary>Single sums among other rows, whose numbers alone prove little.</summary>
    private void FindLoneRuns()
    {
        int[] leaves = Leaves;
        bool areCapitalsRare = 3 * leaves.Count(row => PlaceNames.IsInCapitals(names[row])) < leaves.Length;
        foreach (int[] order in new[] { leaves, [.. leaves.Reverse()] })
        {
            for (int at = 0; at + 2 < order.Length; at++)
            {
                (int whole, int[] next) = (order[at], order[(at + 1)..(at + 3)]);
                Sum? sum = Run(whole, new ArraySegment<int>(order, at + 1, order.Length - at - 1), 2);
                double evidence = sum is not null && sums.IsExact(whole, sum.Parts) ? sum.Evidence + NameEvidence(whole, sum.Parts) : 0;
                if (evidence >= Likely + Tries)
                    Doubtful.TryAdd(whole, sum!.Parts);
                else if (order == leaves && areCapitalsRare && PlaceNames.IsInCapitals(names[whole]) && sums.Size(whole) > next.Max(sums.Size))
                    Doubtful.TryAdd(whole, next);
                else if (evidence >= Tries)
                    Suspect.TryAdd(whole, sum!.Parts);
            }
        }
    }

    private sealed record Sum(int Whole, int[] Parts, double Evidence);
}
