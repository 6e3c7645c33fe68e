using System.Text;

namespace DrugControl.Reports.Derivations;

internal static class Prose
{
    /// <summary>Breaks at spaces, and ends every line.</summary>
    public static string Wrap(string text, int columns, string indent = "")
    {
        var lines = new StringBuilder(indent);
        int length = 0;
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            bool isFull = length > 0 && indent.Length + length + 1 + word.Length > columns;
            lines.Append(isFull ? "\n" + indent : length > 0 ? " " : "").Append(word);
            length = isFull || length == 0 ? word.Length : length + 1 + word.Length;
        }

        return lines.Append('\n').ToString();
    }
}
