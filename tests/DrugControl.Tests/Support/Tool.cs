using System.Text;
using System.Text.Json.Nodes;
using DrugControl.Cli;

namespace DrugControl.Tests.Support;

internal sealed record ToolResult(int Status, string Output, string Errors);

/// <summary>Runs the command line in this process.</summary>
internal static class Tool
{
    public static ToolResult Run(params string[] arguments)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter();
        int status = App.Run(arguments, new Terminal(output, errors, isInteractive: false, CancellationToken.None));
        return new ToolResult(status, Encoding.UTF8.GetString(output.ToArray()), errors.ToString());
    }

    /// <summary>Runs with --json, which must succeed.</summary>
    public static JsonNode Json(params string[] arguments)
    {
        ToolResult result = Run([.. arguments, "--json"]);
        Assert.True(result.Status == 0, result.Errors);
        return JsonNode.Parse(result.Output);
    }
}
