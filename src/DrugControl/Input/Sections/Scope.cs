using DrugControl.Expressions;
using DrugControl.Input.Yaml;

namespace DrugControl.Input.Sections;

internal enum NameKind
{
    Compartment,
    Parameter,
    Control,
    Definition,
    Flow,
    Input,
}

/// <summary>A formula with its place, and the names in it as written.</summary>
internal sealed record Formula(Node Node, Expr Value, IReadOnlyList<NameUse> Names)
{
    /// <summary>Stands for a formula that is at fault, so that nothing is concluded from its value.</summary>
    public static readonly Expr Unknown = double.NaN;
}

/// <summary>The names of a model and its scenario, and the formulas that use them. All are declared before any formula is read.</summary>
internal sealed class Scope
{
    private readonly Dictionary<string, Declaration> declared = [];
    private readonly HashSet<string> used = [];
    private readonly List<string> unread = [];

    /// <summary>False if the model could not be read: any name may then be one of its own, and none is reported as unknown.</summary>
    public bool IsComplete { get; set; } = true;

    /// <summary>The definitions and flows.</summary>
    public Dictionary<string, Formula> Named { get; } = [];

    /// <summary>The other formulas that must be finite at the start.</summary>
    public List<Formula> Running { get; } = [];

    /// <summary>The formulas that hold an <c>if</c>.</summary>
    public List<Formula> Conditional { get; } = [];

    public NameKind? KindOf(string name) => declared.GetValueOrDefault(name)?.Kind;

    /// <summary>Whether a formula has the name, or one that could not be read may have it.</summary>
    public bool IsUsed(string name) => used.Contains(name) || unread.Exists(text => text.Contains(name, StringComparison.Ordinal));

    public IEnumerable<string> NamesOf(params NameKind[] kinds) => declared.Where(d => kinds.Contains(d.Value.Kind)).Select(d => d.Key);

    public bool Declare(Node key, NameKind kind)
    {
        string name = key.Text;
        if (name == Expr.TimeName)
            key.Fault("'t' is the time, and cannot name anything else.", "Choose another name.");
        else if (!ExpressionParser.IsName(name))
            key.Fault(
                $"{Wording.Quote(name)} cannot be a name.",
                name.Contains(':') ? "Put a space after the colon." : "Start with a letter, and go on with letters, digits or _.");
        else if (declared.TryAdd(name, new Declaration(kind, key)))
            return true;
        else
            key.Fault($"'{name}' is already {WithArticle(Word(declared[name].Kind))}, on {PlaceOf(declared[name].Key)}.", "Rename one of them.");
        return false;

        string PlaceOf(Node other) => $"line {other.Line}{(other.Source == key.Source ? "" : $" of {other.Source.File.Name}")}";
    }

    /// <summary>Whether the name, which stands at that node, is of one of these kinds. Reports it if not.</summary>
    public bool Expect(Node node, string name, NameKind[] kinds, int offset = 0)
    {
        NameKind? actual = KindOf(name);
        if (actual is { } kind && Array.IndexOf(kinds, kind) >= 0)
            return true;
        if (IsComplete)
        {
            string wanted = string.Join(" or ", kinds.Select(Word));
            node.Fault(
                actual is null
                    ? $"The model has no {wanted} {Wording.Quote(name)}."
                    : $"'{name}' is {WithArticle(Word(actual.Value))}, not a {wanted}.",
                Wording.Suggest(name, NamesOf(kinds), string.Join(" and ", kinds.Select(k => Word(k) + "s"))),
                offset);
        }

        return false;
    }

    public bool Expect(Node key, NameKind kind) => Expect(key, key.Text, [kind]);

    /// <summary>Reads a formula that must be finite at the start, if there is one.</summary>
    public Expr? ReadRunning(Node? node)
    {
        if (node is null)
            return null;
        Running.Add(Read(node));
        return Running[^1].Value;
    }

    /// <summary>Reads the node's text, or a part of it, as a formula.</summary>
    public Formula Read(Node node, int from = 0, int? to = null)
    {
        var names = new List<NameUse>();
        Expr? value = null;
        try
        {
            // Padding keeps offsets true to the whole text.
            if (NodeValues.Scalar(node, "a formula", "Write a formula, such as beta * S, with round brackets only.") is { } text)
                value = ExpressionParser.Parse(new string(' ', from) + text[from..(to ?? text.Length)], names);
        }
        catch (FormulaException fault)
        {
            node.Fault(fault.Message, fault.Mend, fault.Offset);
        }

        if (value is null)
            unread.Add(node.Text);
        foreach (NameUse use in names)
        {
            used.Add(use.Name);
            if (IsComplete && value is not null && use.Name != Expr.TimeName && !declared.ContainsKey(use.Name))
                node.Fault($"{Wording.Quote(use.Name)} is not defined.", MendForUnknown(use.Name), use.Offset);
        }

        var formula = new Formula(node, value ?? Formula.Unknown, names);
        if (value is not null && names.Exists(use => use.IsCompared))
            Conditional.Add(formula);
        return formula;
    }

    /// <summary>
    /// Whether a formula stays the same over a run. Reports it if not, in a message that starts with <paramref name="what"/>.
    /// </summary>
    public bool RequireConstant(Formula formula, string what, string mend)
    {
        if (FirstReached(formula.Names, Changes) is not var (use, name))
            return true;
        formula.Node.Fault($"{what} may depend only on parameters, and this depends on '{name}'.", mend, use.Offset);
        return false;

        bool Changes(string name) => name == Expr.TimeName || KindOf(name) is NameKind.Compartment or NameKind.Control or NameKind.Input;
    }

    private static string Word(NameKind kind) => kind.ToString().ToLowerInvariant();

    private static string WithArticle(string word) => (word[0] == 'i' ? "an " : "a ") + word;

    /// <summary>The first use that leads, through any definitions and flows, to a name that passes the test.</summary>
    public (NameUse Use, string Name)? FirstReached(IEnumerable<NameUse> uses, Func<string, bool> test)
    {
        var seen = new HashSet<string>();
        foreach (NameUse use in uses)
        {
            var pending = new Stack<string>([use.Name]);
            while (pending.TryPop(out string? name))
            {
                if (test(name))
                    return (use, name);
                if (!seen.Add(name) || !Named.TryGetValue(name, out Formula? inner))
                    continue;
                foreach (NameUse next in inner.Names)
                    pending.Push(next.Name);
            }
        }

        return null;
    }

    private string MendForUnknown(string name)
    {
        for (int cut = 1; cut < Math.Min(name.Length, 40); cut++)
        {
            if (declared.ContainsKey(name[..cut]) && declared.ContainsKey(name[cut..]))
                return $"To multiply, write {name[..cut]} * {name[cut..]}.";
        }

        return name is "e" ? "Write exp(x) for e^x, or add e under 'parameters'."
            : Wording.Nearest(name, declared.Keys) is { } nearest ? $"Did you mean '{nearest}'?"
            : "Add it under 'parameters', or correct the name.";
    }

    private sealed record Declaration(NameKind Kind, Node Key);
}
