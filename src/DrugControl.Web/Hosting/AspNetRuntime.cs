using System.Runtime.InteropServices;
using System.Runtime.Loader;
using DrugControl.Input;

namespace DrugControl.Web.Hosting;

/// <summary>
/// Loads ASP.NET Core from beside the running .NET. Naming it in the runtime configuration would slow every command's start, and
/// stop them all where it is not installed.
/// </summary>
internal static class AspNetRuntime
{
    private const string Framework = "Microsoft.AspNetCore.App", MainAssembly = "Microsoft.AspNetCore.dll";

    private static readonly Lazy<bool> IsFound = new(Attach);

    /// <exception cref="InputException">It is not installed.</exception>
    public static void Find()
    {
        if (!IsFound.Value)
        {
            throw new InputException(
                $"The page needs the ASP.NET Core {Environment.Version.Major} runtime, which is not installed.",
                "Install it from https://dotnet.microsoft.com/download, or use a DrugControl download, which includes it.");
        }
    }

    private static bool Attach()
    {
        string runtime = RuntimeEnvironment.GetRuntimeDirectory();
        if (File.Exists(Path.Combine(runtime, MainAssembly)))
            return true;

        // The runtime is in shared/Microsoft.NETCore.App/VERSION. As for the host, the latest patch of its version serves.
        string versions = Path.GetFullPath(Path.Combine(runtime, "..", "..", Framework));
        string? folder = (Directory.Exists(versions) ? Directory.GetDirectories(versions, $"{Environment.Version.ToString(2)}.*") : [])
            .Where(own => File.Exists(Path.Combine(own, MainAssembly)))
            .MaxBy(own => Version.TryParse(Path.GetFileName(own), out Version? version) ? version : new Version());
        if (folder is null)
            return false;
        AssemblyLoadContext.Default.Resolving += (context, name) =>
            Path.Combine(folder, name.Name + ".dll") is var path && File.Exists(path) ? context.LoadFromAssemblyPath(path) : null;
        return true;
    }
}
