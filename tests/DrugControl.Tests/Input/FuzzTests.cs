using System.IO.Compression;
using System.Text;
using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Input.Tables;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using YamlDotNet.RepresentationModel;

namespace DrugControl.Tests.Input;

/// <summary>
/// Damages valid samples at random: each must give a result or a diagnostic. DRUGCONTROL_FUZZ multiplies the number of tries.
/// </summary>
public class FuzzTests
{
    private static readonly string[] Pieces =
    [
        .. "[]{}(),:;-+*/^%#&!|>?'\"\\.=<_ \t\n\r\0eE019tSIβ−€\uFEFF\u2028\u0085\uD83D".Select(c => c.ToString()),
        ": ", "- ", "\n  ", "---\n", "&a ", "*a", "<<: ", "{}", "[]", "~", "null", "1e308", "1e-320", "-1", "0", ".inf", "->", "<=",
        "1,000",
        "min(", "log(", "optimal", "NA", "Total", "😀", "!!str ", "%YAML 1.2\n", "\"\\U",
    ];

    [Fact]
    public void Damaged_formulas_are_read_or_refused() => Fuzz(5000, ["-β * (1 - u)^2 / max(S, 1e-9, 3%) + exp(-t) ** 1_000.5"], text =>
    {
        try
        {
            Expr formula = ExpressionParser.Parse(text);
            Assert.Equal(formula.Evaluate(_ => 0.7), ExpressionParser.Parse(ExpressionPrinter.Text(formula)).Evaluate(_ => 0.7));
            return true;
        }
        catch (FormulaException fault)
        {
            Assert.InRange(fault.Offset, 0, text.Length);
            return false;
        }
    });

    [Fact]
    public void Damaged_scenarios_are_read_or_refused() => Fuzz(1500, [Samples.Small, Samples.Full], text =>
    {
        Scenario scenario = ScenarioFile.Parse(text);
        Assert.All(
            ScenarioSystem.Of(scenario).Places,
            place => Assert.All(place.Initial.Concat(place.Parameters), value => Assert.True(double.IsFinite(value))));
        Assert.DoesNotContain("NaN", Dump.Of(scenario), StringComparison.Ordinal);
        return true;
    });

    [Fact]
    public void Yaml_that_is_accepted_has_the_shape_that_YamlDotNet_gives_it() =>
        Fuzz(600, [Samples.Small, Samples.Full, "a:\n- b: [c: d, e]\n  f: &x |\n    g\n- - *x\n"], text =>
    {
        var source = new SourceText(new InputFile("t"), text, new Findings());
        Node root = YamlReader.Read(source);
        source.Findings.ThrowIfFaulty();
        var stream = new YamlStream();
        if (text.Contains("<<") || Record.Exception(() => stream.Load(new StringReader(source.Text))) is not null)
            return false;
        Assert.Contains(Shape(root), stream.Documents.Select(document => Shape(document.RootNode)));
        return true;
    });

    [Fact]
    public void Damaged_tables_are_read_or_refused() => Fuzz(
        3000,
        [
            "Title\n\nname,kind,cost\nA,x,\"1,234.5\"\nB,x,NA\nC,y,$7\n\nSource: us\n",
            "name;kind;cost\nA;x;1.234,5\nB;x;(3)\n",
            "name\tkind\tcost\nA\tx\t5%\n",
        ],
        text => ReadTable(Encoding.UTF8.GetBytes(text)));

    [Fact]
    public void Damaged_workbooks_are_read_or_refused()
    {
        byte[] book = TableTests.Book(("Data", [["name", "kind", "cost"], ["A", "x", 1.5]]));
        var random = new Random(4);
        int refused = 0;
        for (int i = 0; i < 200 * RandomModels.Scale; i++)
        {
            byte[] damaged = i % 2 == 0 ? DamagePart(book, random) : book[..(i % 4 == 1 ? random.Next(1, book.Length) : book.Length)];
            if (i % 2 == 1)
                damaged[random.Next(damaged.Length)] ^= (byte)random.Next(1, 256);
            refused += Accepts(() => ReadTable(damaged)) ? 0 : 1;
        }

        Assert.InRange(refused, 1, (200 * RandomModels.Scale) - 1);
    }

    private static byte[] DamagePart(byte[] book, Random random)
    {
        using var packed = new MemoryStream();
        using (var original = new ZipArchive(new MemoryStream(book)))
        using (var copy = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry part in original.Entries)
            {
                using var reader = new StreamReader(part.Open());
                using Stream target = copy.CreateEntry(part.FullName, CompressionLevel.NoCompression).Open();
                target.Write(Encoding.UTF8.GetBytes(random.Next(4) == 0 ? Damage(reader.ReadToEnd(), random) : reader.ReadToEnd()));
            }
        }

        return packed.ToArray();
    }

    private static bool ReadTable(byte[] bytes)
    {
        InputTable table = InputTable.Read("t", bytes, ["name", "cost"], new() { Where = [new("kind", ["x"])] });
        Assert.DoesNotContain(table.Column("cost").Numbers(), double.IsInfinity);
        return table.RowCount > 0;
    }

    private static string Shape(Node node) =>
        $"{node.Text}[{string.Join(',', node.Items.Select(Shape))}]"
        + $"{{{string.Join(',', node.Entries.Select(e => Shape(e.Key) + Shape(e.Value)))}}}";

    private static string Shape(YamlNode node) => node switch
    {
        YamlSequenceNode list => $"[{string.Join(',', list.Select(Shape))}]{{}}",
        YamlMappingNode mapping => $"[]{{{string.Join(',', mapping.Select(e => Shape(e.Key) + Shape(e.Value)))}}}",
        _ => $"{((YamlScalarNode)node).Value}[]{{}}",
    };

    private static void Fuzz(int tries, string[] samples, Func<string, bool> read)
    {
        var random = new Random(1);
        int accepted = 0;
        for (int i = 0; i < tries * RandomModels.Scale; i++)
        {
            string text = samples[i % samples.Length];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
                text = Damage(text, random);
            if (Record.Exception(() => accepted += Accepts(() => read(text)) ? 1 : 0) is { } failure)
                Assert.Fail($"{failure}\nfor:\n{text}");
        }

        // Both outcomes must be common, or the damage is testing nothing.
        Assert.InRange(accepted / (double)(tries * RandomModels.Scale), 0.03, 0.97);
    }

    private static bool Accepts(Func<bool> read)
    {
        try
        {
            return read();
        }
        catch (InputException failure)
        {
            Assert.NotEmpty(failure.Diagnostics);
            Assert.All(failure.Diagnostics, fault => Assert.True(fault.Message.Length > 0 && fault.Mend.Length > 0 && fault.Line >= 0));
            return false;
        }
    }

    private static string Damage(string text, Random random)
    {
        int at = random.Next(text.Length + 1), end = Math.Min(text.Length, at + random.Next(8));
        string piece = Pieces[random.Next(Pieces.Length)];
        string[] lines = text.Split('\n'), words = text.Split(' ');
        return random.Next(7) switch
        {
            0 => text.Insert(at, piece),
            1 => text[..at] + text[end..],
            2 => text[..at] + piece + text[end..],
            3 => Replace(lines, '\n', ""),
            4 => Replace(lines, '\n', lines[random.Next(lines.Length)]),
            5 => Replace(words, ' ', words[random.Next(words.Length)]),
            _ => ReplaceValue(),
        };

        string Replace(string[] parts, char separator, string part)
        {
            parts[random.Next(parts.Length)] = part;
            return string.Join(separator, parts);
        }

        // Keeps the YAML well formed, so that the damage reaches the readers behind it.
        string ReplaceValue() => text.IndexOf(": ", at, StringComparison.Ordinal) is >= 0 and int colon
            && text.IndexOfAny([',', '}', '\n'], colon) is > 0 and int stop
            ? text[..(colon + 2)] + piece + text[stop..]
            : text[..at];
    }
}
