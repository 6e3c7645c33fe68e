using System.Text.Json;

namespace DrugControl.Web;

internal sealed record NamedFile(string Name, byte[] Content);

/// <summary>What the page sends. It holds all that was typed, so that the server need remember only files.</summary>
internal sealed record PageRequest
{
    public static readonly JsonSerializerOptions Reading =
        new(JsonSerializerOptions.Web) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    /// <summary>Tells one browser tab's requests from another's.</summary>
    public string Tab { get; init; } = "";

    /// <summary>The id of a form or a table that was opened earlier.</summary>
    public string? Id { get; init; }

    public string? BuiltIn { get; init; }

    public IReadOnlyList<NamedFile> Files { get; init; } = [];

    /// <summary>The form's fields, or the answers on a table.</summary>
    public IReadOnlyDictionary<string, string?> Values { get; init; } = new Dictionary<string, string?>();

    /// <summary>The extension of the file that is wanted.</summary>
    public string Format { get; init; } = "";

    /// <summary>Whether a brief's PDF or Word file is for US Letter paper, and not A4.</summary>
    public bool IsLetter { get; init; }

    /// <summary>The room for the charts, in CSS pixels.</summary>
    public int Width { get; init; }
}

/// <summary>The work on one request. <see cref="Send"/> takes a message for the page, from any thread.</summary>
internal sealed record Job(Action<object> Send, CancellationToken Stop)
{
    public void Progress(string text) => Send(new { Progress = text });
}
