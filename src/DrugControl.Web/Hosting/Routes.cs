using System.Text.Json;
using DrugControl.Web.Answers;
using Microsoft.AspNetCore.Http;

namespace DrugControl.Web.Hosting;

/// <summary>A GET gives a file. A POST takes a <see cref="PageRequest"/>, and is answered by messages as the work goes on.</summary>
internal sealed class Routes(PageOptions options, Jobs jobs, WarmUp warmUp)
{
    // For the form's own fields, beside any files.
    private const int FieldBytes = 1_000_000;

    private readonly Workspace workspace = new(options);

    /// <summary>Files come in base64, which has 4 bytes for 3.</summary>
    public static long BodyBytes(PageOptions options) => (options.UploadBytes * 4L / 3) + FieldBytes;

    public Task Answer(HttpContext context) => (context.Request.Method, context.Request.Path.Value!.Split('/')[1..]) switch
    {
        ("GET", [""]) => context.Response.Asset("index.html"),
        ("GET", [var name]) => context.Response.Asset(name),
        ("GET", ["download", var id]) when workspace.Download(id) is { } file => context.Response.Download(file),
        ("POST", ["open"]) => Work(context, workspace.Open),
        ("POST", ["table"]) => Work(context, workspace.ReadTable),
        ("POST", ["plan"]) => Work(context, Plan),
        ("POST", ["file"]) => Work(context, workspace.WriteFile),
        _ => context.Response.Refuse(StatusCodes.Status404NotFound, "There is no such page."),
    };

    private void Plan(PageRequest request, Job job)
    {
        PlanSteps steps = workspace.Plan(request, job);
        warmUp.Stop();
        steps.Run(options);
    }

    private async Task Work(HttpContext context, Action<PageRequest, Job> work)
    {
        PageRequest? request;
        try
        {
            request = await JsonSerializer.DeserializeAsync<PageRequest>(context.Request.Body, PageRequest.Reading, context.RequestAborted);
        }
        catch (BadHttpRequestException failure) when (failure.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            await context.Response.Refuse(failure.StatusCode, Workspace.TooLarge(options));
            return;
        }
        catch (JsonException)
        {
            request = null;
        }

        if (request is null || request.Files.Contains(null))
            await context.Response.Refuse(StatusCodes.Status400BadRequest, "The request could not be read. Reload the page.");
        else if (request.Files.Sum(file => (long)file.Content.Length) > options.UploadBytes)
            await context.Response.Refuse(StatusCodes.Status413PayloadTooLarge, Workspace.TooLarge(options));
        else
            await jobs.Run($"{request.Tab} {context.Request.Path}", job => work(request, job), context);
    }
}
