using System.Globalization;
using System.Text;

namespace DrugControl.Expressions;

// Splits a formula into tokens, taking the signs that come with a paste from a paper for their plain forms.
internal sealed partial class ExpressionParser
{
    private readonly string text;
    private Token token;
    private Token previous;
    private int previousStart;
    private int start;
    private int end;
    private double number;
    private Op comparison;

    private enum Token
    {
        End,
        Number,
        Name,
        Plus,
        Minus,
        Times,
        Over,
        Power,
        Open,
        Close,
        Comma,
        Comparison,
    }

    private string Spelling => text[start..end];

    public static bool IsName(string text) => text.Length > 0 && NameEnd(text, 0) == text.Length;

    public static bool IsMinus(char sign) => sign is '-' or '−' or '–' or '‐' or '‑';

    private static int NameEnd(string text, int from)
    {
        int at = from;
        while (at < text.Length && Rune.TryGetRuneAt(text, at, out Rune letter)
            && (letter.Value == '_' || Rune.IsLetter(letter) || (at > from && ContinuesName(letter))))
        {
            at += letter.Utf16SequenceLength;
        }

        return at;
    }

    private static bool ContinuesName(Rune letter) => Rune.IsDigit(letter) || letter.Value is >= '₀' and <= '₉'
        || Rune.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static string MendFor(char sign) => sign switch
    {
        '[' or ']' or '{' or '}' => "Use round brackets.",
        '²' or '³' or '¹' or (>= '⁰' and <= '⁻') => "Write a power with ^, as in x^2.",
        '$' or '€' or '£' or '¥' or '₹' => "Leave out the currency sign, and name the money once with 'currency'.",
        '%' => "A percentage follows a number, as in 3%.",
        '=' or '!' or '≠' => "A condition uses <, <=, > or >=, as in if(t >= 3, a, b).",
        '&' or '|' => "For two conditions, put one 'if' inside another, as in if(t >= 2, if(t < 3, a, b), b).",
        '“' or '”' or '‘' or '’' => "Use straight quotes (\") around a formula, or none.",
        '#' => "Put a space before a # that starts a comment.",
        _ => "A formula has numbers, names, + - * / ^ and round brackets.",
    };

    private char At(int offset) => offset < text.Length ? text[offset] : '\0';

    /// <summary>Moves to the next token, and returns the offset of the one that it leaves.</summary>
    private int Advance()
    {
        (previous, previousStart) = (token, start);
        while (char.IsWhiteSpace(At(end)))
            end++;
        start = end;
        if (start == text.Length)
            token = Token.End;
        else if (char.IsAsciiDigit(At(start)) || (At(start) == '.' && char.IsAsciiDigit(At(start + 1))))
            token = ReadNumber();
        else
            token = (end = NameEnd(text, start)) > start ? Token.Name : ReadSign();
        return previousStart;
    }

    private Token ReadSign()
    {
        char sign = text[end++];
        if (sign == '*' && At(end) == '*')
        {
            end++;
            return Token.Power;
        }

        if (sign is '<' or '>' or '≤' or '≥')
        {
            bool isStrict = sign is '<' or '>' && At(end) != '=';
            end += sign is '<' or '>' && !isStrict ? 1 : 0;
            comparison = sign is '<' or '≤' ? (isStrict ? Op.Less : Op.LessOrEqual) : isStrict ? Op.Greater : Op.GreaterOrEqual;
            return Token.Comparison;
        }

        return sign switch
        {
            '+' => Token.Plus,
            '*' or '×' or '·' or '⋅' or '∗' or '∙' => Token.Times,
            '/' or '÷' or '∕' or '⁄' => Token.Over,
            '^' => Token.Power,
            '(' => Token.Open,
            ')' => Token.Close,
            ',' => Token.Comma,
            _ when IsMinus(sign) => Token.Minus,
            _ when char.IsControl(sign) || char.IsSurrogate(sign) || char.GetUnicodeCategory(sign) == UnicodeCategory.Format =>
                throw new FormulaException(
                    start, $"The character U+{(int)sign:X4}, which may not show, cannot be used here.", "Type this part again."),
            _ => throw new FormulaException(start, $"'{sign}' cannot be used here.", MendFor(sign)),
        };
    }

    private Token ReadNumber()
    {
        SkipDigits();
        if (At(end) == '.')
        {
            end++;
            SkipDigits();
        }

        string digits = Spelling.Replace("_", "", StringComparison.Ordinal);
        double exponent = ReadExponent();
        int percent = At(end) is ' ' or '\u202F' ? end + 1 : end;
        if (At(percent) == '%')
        {
            // Moving the exponent makes 3% the very same number as 0.03.
            (end, exponent) = (percent + 1, exponent - 2);
        }

        string literal = exponent == 0
            ? digits
            : digits + "e" + ((int)Math.Clamp(exponent, -1e6, 1e6)).ToString(CultureInfo.InvariantCulture);
        number = double.Parse(literal, CultureInfo.InvariantCulture);
        return double.IsFinite(number) ? Token.Number : throw new FormulaException(start, "This number is too large.", "Keep below 1e308.");
    }

    private double ReadExponent()
    {
        bool isNegative = IsMinus(At(end + 1));
        int first = end + (isNegative || At(end + 1) == '+' ? 2 : 1);
        if (At(end) is not ('e' or 'E') || !char.IsAsciiDigit(At(first)))
            return 0;
        double size = 0;
        for (end = first; char.IsAsciiDigit(At(end)); end++)
            size = (10 * size) + (At(end) - '0');
        return isNegative ? -size : size;
    }

    private void SkipDigits()
    {
        while (char.IsAsciiDigit(At(end)) || (At(end) == '_' && char.IsAsciiDigit(At(end + 1))))
            end++;
    }
}
