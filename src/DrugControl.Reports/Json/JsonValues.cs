using System.Runtime.CompilerServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DrugControl.Reports.Json;

/// <summary>The pieces that every JSON document is built from. A number that is not finite is written as null.</summary>
internal static class JsonValues
{
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
    private static readonly ConditionalWeakTable<JsonObject, Func<JsonNode>> Deferred = [];

    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? JsonValue.Create(number) : null;

    public static JsonArray List(IEnumerable<double> values)
    {
        var list = new JsonArray();
        foreach (double value in values)
            list.Add(Number(value));
        return list;
    }

    public static JsonArray List(IEnumerable<string> texts) => List(texts, text => text);

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => [.. items.Select(convert)];

    public static JsonObject Map<T>(IEnumerable<KeyValuePair<string, T>> entries, Func<T, JsonNode?> convert)
    {
        var map = new JsonObject();
        foreach ((string name, T value) in entries)
            map[name] = convert(value);
        return map;
    }

    public static JsonObject Map(IReadOnlyDictionary<string, IReadOnlyList<double>> series) => Map(series, List);

    /// <summary>
    /// A member of an object, outside any list, that is made only as it is written, and then let go, so that thousands of regions
    /// need little memory.
    /// </summary>
    public static JsonNode Later(Func<JsonNode> make)
    {
        var placeholder = new JsonObject();
        Deferred.Add(placeholder, make);
        return placeholder;
    }

    /// <summary>UTF-8 with a final line end. Not safe to embed in HTML.</summary>
    public static void Write(JsonNode document, Stream stream)
    {
        using (var writer = new Utf8JsonWriter(stream, Options))
            Write(document, writer);
        stream.WriteByte((byte)'\n');
    }

    public static byte[] ToBytes(JsonNode document)
    {
        using var buffer = new MemoryStream();
        Write(document, buffer);
        return buffer.ToArray();
    }

    private static void Write(JsonNode? node, Utf8JsonWriter writer)
    {
        if (node is null)
        {
            writer.WriteNullValue();
        }
        else if (node is not JsonObject members)
        {
            node.WriteTo(writer);
        }
        else if (Deferred.TryGetValue(members, out Func<JsonNode>? make))
        {
            make().WriteTo(writer);
            writer.Flush();
        }
        else
        {
            writer.WriteStartObject();
            foreach ((string name, JsonNode? member) in members)
            {
                writer.WritePropertyName(name);
                Write(member, writer);
            }

            writer.WriteEndObject();
        }
    }
}
