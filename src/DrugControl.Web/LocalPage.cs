using System.Runtime.CompilerServices;
using DrugControl.Web.Hosting;

namespace DrugControl.Web;

/// <summary>The page, served on loopback until it is disposed. Nothing here names a type of ASP.NET Core, which is loaded on demand.</summary>
internal abstract class LocalPage : IDisposable
{
    /// <summary>The page's address, which holds its token.</summary>
    public abstract string Address { get; }

    /// <exception cref="Input.InputException">The port is taken, or ASP.NET Core is not installed.</exception>
    public static LocalPage Start(PageOptions options)
    {
        AspNetRuntime.Find();
        return Listen(options);
    }

    /// <summary>Returns when it is cancelled, or the process is asked to end.</summary>
    public abstract void WaitForStop(CancellationToken interrupt);

    public abstract void Dispose();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static KestrelPage Listen(PageOptions options) => new(options);
}
