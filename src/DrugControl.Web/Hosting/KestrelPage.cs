using System.Net;
using System.Net.Sockets;
using DrugControl.Input;
using DrugControl.Web.Answers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace DrugControl.Web.Hosting;

/// <summary>Kestrel on 127.0.0.1. It reads no setting from a file or the environment, so nothing can make it listen elsewhere.</summary>
internal sealed class KestrelPage : LocalPage
{
    // Solvers hold the pool's threads, and a newer request must not wait for the pool to grow before it can cancel them.
    private const int SpareThreads = 16;

    private static readonly TimeSpan StopTime = TimeSpan.FromSeconds(2);

    private readonly WebApplication app;
    private readonly WarmUp warmUp;

    public KestrelPage(PageOptions options)
    {
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + SpareThreads), ports);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = StopTime);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = Routes.BodyBytes(options);
            kestrel.Listen(IPAddress.Loopback, options.Port);
        });
        app = builder.Build();
        var guard = new Guard();
        warmUp = new WarmUp(options);
        app.Use(guard.Admit);
        app.Run(new Routes(options, new Jobs(options, app.Lifetime.ApplicationStopping), warmUp).Answer);
        Listen(options.Port);
        Address = $"{app.Urls.Single()}/{guard.Token}/";
        if (options.WarmsUp)
            warmUp.Start();
    }

    public override string Address { get; }

    public override void WaitForStop(CancellationToken interrupt) => app.WaitForShutdownAsync(interrupt).GetAwaiter().GetResult();

    public override void Dispose()
    {
        app.StopAsync().GetAwaiter().GetResult();
        ((IDisposable)app).Dispose();
        warmUp.Dispose();
    }

    private void Listen(int port)
    {
        try
        {
            app.Start();
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            ((IDisposable)app).Dispose();
            throw new InputException(
                FormattableString.Invariant($"Port {port} cannot be used: {failure.GetBaseException().Message.TrimEnd('.')}."),
                "Give another with --port, or leave --port out for any that is free.");
        }
    }
}
