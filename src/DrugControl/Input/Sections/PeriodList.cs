using DrugControl.Input.Yaml;

namespace DrugControl.Input.Sections;

internal static class PeriodList
{
    /// <summary>A value for each period, from a list of that length or from one value for all.</summary>
    public static double[] Read(Node node, int? periods, Func<Node, double> read)
    {
        if (node.Kind != NodeKind.List)
        {
            var same = new double[periods ?? 1];
            Array.Fill(same, read(node));
            return same;
        }

        if (periods is { } count && node.Items.Count != count)
        {
            node.Fault(
                $"{node.Subject} has {Wording.Count(node.Items.Count, "value")}, but the scenario has {Wording.Count(count, "period")}.",
                "Give one value for each period or a single value for all, or change 'periods'. Write no commas inside numbers.");
        }

        var values = new double[node.Items.Count];
        for (int k = 0; k < values.Length; k++)
            values[k] = read(node.Items[k]);
        return values;
    }
}
