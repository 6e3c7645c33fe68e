using System.Net.Http.Json;
using System.Text.Json.Nodes;
using DrugControl.Web;

namespace DrugControl.Tests.Web;

/// <summary>A server of the test's own, on a free port, with a client for it.</summary>
internal sealed class Served : IDisposable
{
    private readonly LocalPage page;

    public Served(PageOptions options = null)
    {
        page = LocalPage.Start((options ?? new PageOptions()) with { WarmsUp = false });
        var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
        Client = new HttpClient(handler) { BaseAddress = Address, Timeout = TimeSpan.FromMinutes(10) };
    }

    public Uri Address => new(page.Address);

    public HttpClient Client { get; }

    /// <summary>The last value under this key.</summary>
    public static JsonNode Last(IEnumerable<JsonNode> messages, string key) => messages.LastOrDefault(own => own[key] is not null)?[key];

    public static async Task<JsonNode[]> Messages(HttpResponseMessage response)
    {
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line))];
    }

    /// <summary>Returns once the first message has come.</summary>
    public Task<HttpResponseMessage> Begin(string route, object request) => Client.SendAsync(
        new HttpRequestMessage(HttpMethod.Post, route) { Content = JsonContent.Create(request) }, HttpCompletionOption.ResponseHeadersRead);

    public async Task<JsonNode[]> Ask(string route, object request) => await Messages(await Begin(route, request));

    public async Task<byte[]> File(string format, Dictionary<string, string> values, bool isLetter = false) =>
        await Client.GetByteArrayAsync((string)Last(await Ask("file", new { format, values, isLetter }), "file")["address"]);

    public void Dispose()
    {
        Client.Dispose();
        page.Dispose();
    }
}
