using System.Threading.Channels;
using DrugControl.Web.Answers;
using Microsoft.AspNetCore.Http;

namespace DrugControl.Web.Hosting;

/// <summary>Runs the work of requests, so many at once and each for so long. A newer request cancels the older one of the same key.</summary>
internal sealed class Jobs(PageOptions options, CancellationToken stopping)
{
    private readonly Dictionary<string, CancellationTokenSource> latest = [];
    private readonly Dictionary<string, Task> ends = [];

    /// <summary>The last message is <c>done</c>, <c>cancelled</c>, <c>faults</c> or <c>failure</c>.</summary>
    public async Task Run(string key, Action<Job> work, HttpContext context)
    {
        using var replaced = CancellationTokenSource.CreateLinkedTokenSource(stopping, context.RequestAborted);
        var messages = Channel.CreateUnbounded<byte[]>();
        if (Queue(key, replaced, () => Do(work, messages.Writer, replaced.Token)) is not { } end)
        {
            await context.Response.Refuse(StatusCodes.Status429TooManyRequests, "DrugControl is busy with other tabs. Try again soon.");
            return;
        }

        try
        {
            await foreach (byte[] message in messages.Reader.ReadAllAsync())
                await context.Response.Send(message);
        }
        finally
        {
            await end;
            lock (latest)
            {
                if (latest.GetValueOrDefault(key) == replaced && latest.Remove(key))
                    ends.Remove(key);
            }
        }
    }

    /// <summary>A job waits for the one that it cancels, so that each key has one at work. Null if there are too many keys.</summary>
    private Task? Queue(string key, CancellationTokenSource replaced, Action job)
    {
        lock (latest)
        {
            if (latest.TryGetValue(key, out CancellationTokenSource? older))
                older.Cancel();
            else if (latest.Count >= options.Jobs)
                return null;
            latest[key] = replaced;
            return ends[key] = ends.GetValueOrDefault(key, Task.CompletedTask).ContinueWith(_ => job(), TaskScheduler.Default);
        }
    }

    private void Do(Action<Job> work, ChannelWriter<byte[]> messages, CancellationToken replaced)
    {
        using var clock = new CancellationTokenSource(options.WorkTime);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(replaced, clock.Token);
        var job = new Job(message => messages.TryWrite(Responses.ToJson(message)), stop.Token);
        try
        {
            stop.Token.ThrowIfCancellationRequested();
            work(job);
            job.Send(new { Done = true });
        }
        catch (Exception failure)
        {
            job.Send(replaced.IsCancellationRequested ? new { Cancelled = true }
                : clock.IsCancellationRequested ? new { Failure = Failures.TooLong(options.WorkTime) }
                : Failures.Message(failure));
        }
        finally
        {
            messages.Complete();
        }
    }
}
