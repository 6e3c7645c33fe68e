using DrugControl.Expressions;
using DrugControl.Input.Tables.Series;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>One entry under <c>series</c>: what it observes, and how its column is to be read.</summary>
internal sealed record SeriesEntry(Entry Entry, ObservedSeries Series, SeriesRequest Request);

/// <summary>Reads the entries under <c>series</c>.</summary>
internal sealed class SeriesEntryReader(Model model, Scope scope)
{
    public static readonly string[] Keys = ["stock", "total", "over", "ending", "error", "suppressed", "label"];

    public SeriesEntry Read(Entry entry)
    {
        Node node = entry.Value.WithKeys(Keys)!;
        if (node.Kind == NodeKind.Mapping && node["stock"] is null && node["total"] is null)
            entry.Key.Fault(
                $"{node.Subject} does not say what it observes.",
                "Add 'stock' for a number at one time, or 'total' for events over a year.");
        else if ((node["over"] ?? node["ending"]) is { } time && node["total"] is null)
            time.Fault($"{time.Subject} is about the time over which a 'total' is added up, and there is none.", "Add 'total', or remove it.");
        var series = new ObservedSeries(entry.Name, Part("stock"), Part("total"), 1, []) { Label = node["label"].AsText() ?? entry.Name };

        Node? error = node.Required("error", "10%");
        string? text = error is null ? null
            : NodeValues.Scalar(error, "a column, a number, a percentage or count", "Write, for example, error: 10%.");
        double size = text is null || NamesColumns(text) ? double.NaN : error.AsNumber() ?? double.NaN;
        if (size <= 0)
        {
            error!.Fault(
                "An error must be above 0, since each misfit is divided by it.", "Give the data's standard error, or a percentage such as 5%.");
        }

        bool isOverColumns = node["over"] is { Kind: NodeKind.Scalar, IsEmpty: false } over && NamesColumns(over.Text);
        return new SeriesEntry(entry, series, new SeriesRequest(entry.Name)
        {
            IsTotal = node["total"] is not null,
            Over = isOverColumns ? null : node["over"].AsPositive(),
            OverColumns = isOverColumns ? ColumnFormula.Of(node["over"]!.Text) : null,
            IsEnding = node["ending"].AsFlag(),
            Error = size > 0 ? size : double.NaN,
            IsErrorShare = size > 0 && text!.Contains('%'),
            ErrorColumns = text is not null && NamesColumns(text) ? ColumnFormula.Of(text) : null,
            Suppressed = ReadSuppressed(node["suppressed"]),
            MayBeNegative = MayBeNegative([series.Stock, series.Total], []),
        });

        Expr Part(string key) => node[key] is { } formula ? scope.Read(formula).Value : Expr.Zero;
    }

    private static bool NamesColumns(string text) =>
        text.Any(c => (char.IsLetter(c) && c is not ('e' or 'E')) || c is '"' or '\'' or '`')
        || !text.Any(char.IsAsciiDigit) || char.IsLetter(text[0]);

    public static Dictionary<string, CountRange>? ReadSuppressed(Node? node)
    {
        if (node is null)
            return null;
        var ranges = new Dictionary<string, CountRange>();
        if (node.Kind == NodeKind.Scalar && node.Text.Equals("omit", StringComparison.OrdinalIgnoreCase))
            return ranges;
        foreach ((string mark, Node value) in node.Kind == NodeKind.Mapping ? node.Entries.Select(e => (e.Name, e.Value)) : [("", node)])
        {
            if (value.AsInterval() is not var (low, high))
                continue;
            if (low < 0 || !double.IsInteger(low) || !double.IsInteger(high) || high > HiddenCounts.Largest)
                value.Fault($"A suppressed count lies between two whole numbers from 0 to {HiddenCounts.Largest}.", "Write suppressed: [1, 9].");
            ranges[mark] = new CountRange(low, high);
        }

        return ranges;
    }

    /// <summary>Whether a formula could be below 0. Flows, the compartments between them and shares such as 1 - effect cannot.</summary>
    private bool MayBeNegative(Expr[] formulas, HashSet<string> seen) => ExprGraph.InOrder(formulas).Exists(node => node.Op switch
    {
        Op.Symbol => model.Equations.ContainsKey(node.Name) || model.Parameters.Any(p => p.Name == node.Name && p.Value < 0)
            || (seen.Add(node.Name) && MayBeNegative([.. model.Definitions.Where(d => d.Name == node.Name).Select(d => d.Formula)], seen)),
        Op.Constant => node.Value < 0,
        Op.Subtract => !node.Left!.Is(1),
        _ => node.Op is Op.Negate or Op.Log or Op.Sin or Op.Cos,
    });
}
