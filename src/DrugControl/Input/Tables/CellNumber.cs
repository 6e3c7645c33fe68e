using System.Globalization;

namespace DrugControl.Input.Tables;

/// <summary>What a cell is worth if its decimal mark is a point, and if it is a comma. NaN where it cannot be read so.</summary>
internal readonly record struct CellNumber(double WithPoint, double WithComma)
{
    private const int LongestNumber = 80;

    private static readonly CellNumber None = new(double.NaN, double.NaN);

    private static readonly string[] Currencies =
    [
        "US$", "CA$", "AU$", "NZ$", "A$", "C$", "R$", "USD", "EUR", "GBP", "CAD", "AUD", "CHF", "INR", "KES", "KSh", "ZAR", "SEK",
        "NOK", "DKK", "Rs.", "Rs", "kr.", "kr",
    ];

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>The only mark with which the cell can be read, if there is just one.</summary>
    public DecimalMark? Evidence =>
        double.IsNaN(WithPoint) == double.IsNaN(WithComma) ? null : double.IsNaN(WithComma) ? DecimalMark.Point : DecimalMark.Comma;

    public static CellNumber Of(ReadOnlySpan<char> cell)
    {
        if (cell.Length > LongestNumber || !cell.ContainsAnyInRange('0', '9'))
            return None;
        (double sign, bool isPercent) = (1, false);
        if (cell.Length == 0 || !char.IsAsciiDigit(cell[0]) || !char.IsAsciiDigit(cell[^1]))
            cell = Undress(cell, ref sign, ref isPercent);
        return new CellNumber(sign * Read(cell, '.', ',', isPercent), sign * Read(cell, ',', '.', isPercent));
    }

    public double With(DecimalMark mark) => mark == DecimalMark.Point ? WithPoint : WithComma;

    // Takes off what stands around the digits: a sign or an accountant's brackets, a currency, %, footnote marks, and the ="..."
    // or ' of a spreadsheet.
    private static ReadOnlySpan<char> Undress(ReadOnlySpan<char> cell, scoped ref double sign, scoped ref bool isPercent)
    {
        cell = WithoutCurrency(AgencyMarks.WithoutFlags(cell is ['=', '"', .., '"'] ? cell[2..^1] : cell).TrimStart('\''));
        if (cell is ['(', .., ')'])
        {
            sign = -1;
            cell = cell[1..^1];
        }
        else if (cell is ['-' or '−' or '–' or '+', ..])
        {
            sign = cell[0] == '+' ? 1 : -1;
            cell = cell[1..];
        }

        cell = WithoutCurrency(cell);
        isPercent = cell is [.., '%'];
        return isPercent ? cell[..^1].TrimEnd() : cell;
    }

    private static ReadOnlySpan<char> WithoutCurrency(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        if (cell.Length == 0 || (char.IsAsciiDigit(cell[0]) && char.IsAsciiDigit(cell[^1])))
            return cell;
        foreach (string currency in Currencies)
        {
            if (cell.StartsWith(currency, StringComparison.Ordinal))
                return cell[currency.Length..].Trim();
            if (cell.EndsWith(currency, StringComparison.Ordinal))
                return cell[..^currency.Length].Trim();
        }

        return IsCurrency(cell[0]) ? cell[1..].Trim() : IsCurrency(cell[^1]) ? cell[..^1].Trim() : cell;

        static bool IsCurrency(char sign) => sign != '¢' && char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol;
    }

    private static double Read(ReadOnlySpan<char> cell, char mark, char grouping, bool isPercent)
    {
        int wholeEnd = cell.IndexOfAny(mark, 'e', 'E') is >= 0 and int end ? end : cell.Length;
        if (!IsWellGrouped(cell[..wholeEnd], grouping))
            return double.NaN;

        Span<char> plain = stackalloc char[LongestNumber + 3];
        int length = 0;
        for (int i = 0; i < cell.Length; i++)
        {
            char c = cell[i];
            if (c == grouping && i >= wholeEnd)
                return double.NaN;
            if (i >= wholeEnd || char.IsAsciiDigit(c))
                plain[length++] = c == mark ? '.' : c == '−' ? '-' : c;
        }

        if (isPercent)
        {
            "e-2".CopyTo(plain[length..]);
            length += 3;
        }

        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : double.NaN;
    }

    // Digits alone, or in groups with one kind of separator: of three, or in the Indian way (2,23,94,023) of two before the last.
    private static bool IsWellGrouped(ReadOnlySpan<char> whole, char grouping)
    {
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
            return true;
        char separator = whole[first];
        if (first is 0 or > 3 || whole[0] == '0' || !(separator == grouping || separator is '\'' or '’' or '_' or ' '))
            return false;

        int inner = 0;
        for (whole = whole[(first + 1)..]; whole.IndexOfAnyExceptInRange('0', '9') is >= 0 and int size; whole = whole[(size + 1)..])
        {
            if (whole[size] != separator || size is not (2 or 3) || size < first || (inner != 0 && size != inner))
                return false;
            inner = size;
        }

        return whole.Length == 3;
    }
}
