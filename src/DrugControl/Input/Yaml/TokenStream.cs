using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;

namespace DrugControl.Input.Yaml;

/// <summary>
/// A file's YAML tokens, with one of look-ahead. YamlDotNet's scanner is used without its parser, which compiles a regular
/// expression on first use, and so would slow the start of every command more than all the rest of the reading.
/// </summary>
internal sealed class TokenStream(SourceText source)
{
    private readonly Scanner scanner = new(new StringReader(source.Text));
    private Token? next;

    /// <summary>The end of the last token that was taken.</summary>
    public int Reached { get; private set; }

    /// <summary>The innermost [ or { that is still open, for the message if the reading stops.</summary>
    public int? OpenBracket { get; set; }

    public Token Next => next ??= Scan();

    public int NextStart => (int)Next.Start.Index;

    public T? Take<T>()
        where T : Token
    {
        if (Next is not T token)
            return null;
        next = null;

        // The scanner gives a closing bracket no width, and puts the end of a block at the start of what follows.
        Reached = token switch
        {
            FlowSequenceEnd or FlowMappingEnd => (int)token.Start.Index + 1,
            BlockEnd => Reached,
            _ => (int)token.End.Index,
        };
        return token;
    }

    public void Expect<T>()
        where T : Token => _ = Take<T>() ?? throw Stop(NextStart, "");

    private Token Scan()
    {
        try
        {
            Token? token = scanner.MoveNext() ? scanner.Current : null;
            return token is null or Error ? throw Stop((int?)token?.Start.Index ?? Reached, (token as Error)?.Value ?? "") : token;
        }
        catch (YamlException failure)
        {
            throw Stop((int)failure.Start.Index, failure.Message);
        }
        catch (Exception failure) when (failure is InvalidOperationException or ArgumentException or FormatException or OverflowException)
        {
            throw Stop(Reached, "");
        }
    }

    private InputException Stop(int offset, string reason) =>
        new([SyntaxFaults.Explain(source, reason, Math.Max(offset, Reached), Reached, (int)scanner.CurrentPosition.Index, OpenBracket)]);
}
