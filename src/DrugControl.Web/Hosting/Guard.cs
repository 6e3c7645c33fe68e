using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace DrugControl.Web.Hosting;

/// <summary>
/// Admits only the user's own page. The check on Host defeats DNS rebinding, that on Origin other sites' requests, and the token other
/// users of the computer. The token leads the path, since a cookie would be sent to every port.
/// </summary>
internal sealed class Guard
{
    // 128 bits.
    private const int TokenDigits = 32;

    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public string Token { get; } = RandomNumberGenerator.GetHexString(TokenDigits, lowercase: true);

    public Task Admit(HttpContext context, RequestDelegate next)
    {
        (HttpRequest request, IHeaderDictionary headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";

        const int UsualPort = 80;
        bool isOwnHost = request.Host.Host is "127.0.0.1" or "localhost" && (request.Host.Port ?? UsualPort) == context.Connection.LocalPort;
        if (!isOwnHost || request.Headers.Origin.Any(origin => origin != $"http://{request.Host}"))
            return context.Response.Refuse(StatusCodes.Status403Forbidden, "DrugControl answers only its own page, on this computer.");
        if ((request.Path.Value ?? "").Split('/', 3) is not ["", var token, .. var rest] || !IsToken(token))
            return context.Response.Refuse(StatusCodes.Status403Forbidden, "Use the whole address that DrugControl printed when it started.");

        // The page's links are relative, and need the last slash to keep the token.
        if (rest is not [var path])
        {
            context.Response.Redirect($"/{Token}/");
            return Task.CompletedTask;
        }

        request.Path = "/" + path;
        return next(context);
    }

    private bool IsToken(string given) => CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(Token));
}
