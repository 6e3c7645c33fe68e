using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DrugControl.Reports.Json;

/// <summary>The pieces that every JSON document is built from. A number that is not finite is written as null.</summary>
internal static class JsonValues
{
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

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

    /// <summary>UTF-8 with a final line end. Not safe to embed in HTML.</summary>
    public static byte[] ToBytes(JsonNode document)
    {
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, Options))
            document.WriteTo(writer);
        buffer.WriteByte((byte)'\n');
        return buffer.ToArray();
    }
}
