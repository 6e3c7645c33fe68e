using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace DrugControl.Web.Hosting;

internal static class Responses
{
    public static Task Refuse(this HttpResponse response, int status, string reason)
    {
        (response.StatusCode, response.ContentType) = (status, "text/plain; charset=utf-8");
        return response.WriteAsync(reason);
    }

    /// <summary>One message of an answer, as a line of JSON that is sent at once.</summary>
    public static async Task Send(this HttpResponse response, byte[] message)
    {
        if (!response.HasStarted)
            response.ContentType = "application/x-ndjson";
        await response.Body.WriteAsync((byte[])[.. message, (byte)'\n']);
        await response.Body.FlushAsync();
    }

    public static byte[] ToJson(object message) => JsonSerializer.SerializeToUtf8Bytes(message, JsonSerializerOptions.Web);

    /// <summary>As a file to save, so that a browser never runs it as part of the page.</summary>
    public static Task Download(this HttpResponse response, NamedFile file)
    {
        var disposition = new ContentDispositionHeaderValue("attachment");
        disposition.SetHttpFileName(file.Name);
        (response.Headers.ContentDisposition, response.ContentType) = (disposition.ToString(), "application/octet-stream");
        return response.Body.WriteAsync(file.Content).AsTask();
    }

    /// <summary>One of the page's own files, which are embedded.</summary>
    public static async Task Asset(this HttpResponse response, string name)
    {
        await using Stream? file = typeof(Responses).Assembly.GetManifestResourceStream(name);
        if (file is null)
        {
            await response.Refuse(StatusCodes.Status404NotFound, "There is no such page.");
            return;
        }

        string type = Path.GetExtension(name) switch { ".html" => "text/html", ".css" => "text/css", _ => "text/javascript" };
        response.ContentType = $"{type}; charset=utf-8";
        await file.CopyToAsync(response.Body);
    }
}
