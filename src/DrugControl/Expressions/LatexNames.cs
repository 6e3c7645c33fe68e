using System.Globalization;
using System.Text;

namespace DrugControl.Expressions;

/// <summary>
/// Gives each name a symbol of its own that pdflatex can set: <c>beta1</c> and <c>β_1</c> become β₁, and words stay words.
/// Names that would look alike are told apart by primes.
/// </summary>
internal sealed class LatexNames
{
    private const string GreekLetters = "αβγδϵεζηθϑικλμµνξπϖρϱσςτυϕφχψωΓΔΘΛΞΠΣΥΦΨΩ";

    private static readonly string[] GreekNames =
        ("alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu mu nu xi pi varpi rho varrho "
        + "sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega").Split(' ');

    // Letters that maths mode builds from a Latin one. The last row has the Greek letters that look like theirs.
    private static readonly (string Accent, string Letters, string Bases)[] Accents =
    [
        ("grave", "ÀÈÌÒÙàèìòù", "AEIOUaeiou"),
        ("acute", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź", "AEIOUYaeiouyCcLlNnRrSsZz"),
        ("hat", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ", "AEIOUaeiouCcGgHhJjSsWwYy"),
        ("tilde", "ÃÑÕãñõĨĩŨũ", "ANOanoIiUu"),
        ("bar", "ĀāĒēĪīŌōŪū", "AaEeIiOoUu"),
        ("breve", "ĂăĔĕĞğĬĭŎŏŬŭ", "AaEeGgIiOoUu"),
        ("dot", "ĊċĖėĠġİŻż", "CcEeGgIZz"),
        ("ddot", "ÄËÏÖÜäëïöüÿŸ", "AEIOUaeiouyY"),
        ("mathring", "ÅåŮů", "AaUu"),
        ("check", "ČčĎďĚěĽľŇňŘřŠšŤťŽž", "CcDdEeLlNnRrSsTtZz"),
        ("", "ΑΒΕΖΗΙΚΜΝΟΡΤΧοçÇøØłŁß", "ABEZHIKMNOPTXocCoOlLs"),
    ];

    private readonly Dictionary<string, string> symbols = [];
    private readonly HashSet<string> taken = [];
    private readonly List<string> renamed = [];

    public LatexNames(IEnumerable<string> names)
    {
        foreach (string name in names)
            _ = this[name];
    }

    /// <summary>Names in a script that pdflatex lacks. Each has a numbered symbol, which a document should explain.</summary>
    public IReadOnlyList<string> Renamed => renamed;

    public string this[string name]
    {
        get
        {
            if (symbols.TryGetValue(name, out string? symbol))
                return symbol;
            if (!name.All(c => c == '_' || Character(c) is not null))
            {
                renamed.Add(name);
                symbol = string.Create(CultureInfo.InvariantCulture, $"z_{{{renamed.Count}}}");
            }

            symbol ??= Spell(name);
            while (!taken.Add(symbol))
                symbol = $"{{{symbol}'}}";
            return symbols[name] = symbol;
        }

        set => taken.Add(symbols[name] = value);
    }

    /// <summary>Whether any symbol is this letter (such as <c>\lambda</c>), with or without a subscript.</summary>
    public bool Uses(string letter) => taken.Any(symbol => symbol == letter || symbol.StartsWith(letter + "_", StringComparison.Ordinal));

    /// <summary>For a figure: <c>alpha1</c> as α1, and any name that does not start with a Greek one as it is.</summary>
    public static string WithGreek(string name)
    {
        string head = string.Concat(name.TakeWhile(char.IsLetter));
        return Array.IndexOf(GreekNames, head == "epsilon" ? "varepsilon" : head) is >= 0 and int at
            ? GreekLetters[at] + name[head.Length..] : name;
    }

    /// <summary>One character for maths mode, or null if there is none for it.</summary>
    public static string? Character(char c)
    {
        if (char.IsAsciiLetterOrDigit(c))
            return c.ToString();
        if (c is >= '₀' and <= '₉')
            return ((char)('0' + c - '₀')).ToString();
        if (GreekLetters.IndexOf(c) is >= 0 and int greek)
            return $@"\{GreekNames[greek]}";
        foreach ((string accent, string letters, string bases) in Accents)
        {
            if (letters.IndexOf(c) is >= 0 and int at)
                return accent.Length == 0 ? bases[at].ToString() : $@"\{accent}{{{bases[at]}}}";
        }

        return null;
    }

    private static string Spell(string name)
    {
        int end = 0;
        while (end < name.Length && char.IsLetter(name[end]))
            end++;
        if (end > 1 && GreekLetters.Contains(name[0]) && !GreekLetters.Contains(name[1]))
            end = 1;
        string head = name[..end];
        string[] subscripts = name[end..].Split('_', StringSplitOptions.RemoveEmptyEntries);
        if (!IsOneLetter(head) || (subscripts.Length == 0 && end < name.Length))
            return Word(name);
        return subscripts.Length == 0 ? Part(head) : $"{Part(head)}_{{{string.Join(',', subscripts.Select(Part))}}}";
    }

    private static bool IsOneLetter(string text) => text.Length == 1 || GreekNames.Contains(text);

    private static string Part(string text) =>
        GreekNames.Contains(text) ? $@"\{text}"
        : text.Length == 1 || text.All(char.IsNumber) ? string.Concat(text.Select(Character))
        : Word(text);

    private static string Word(string text)
    {
        var word = new StringBuilder(@"\mathrm{");
        foreach (char c in text)
            word.Append(c == '_' ? @"\_" : GreekLetters.Contains(c) ? $"{{{Character(c)}}}" : Character(c));
        return word.Append('}').ToString();
    }
}
