using System.Globalization;
using System.Runtime.CompilerServices;

namespace DrugControl.Tests.Support;

internal static class Locale
{
    /// <summary>
    /// Tests write numbers into scenarios, and run the command line in this process, so they use the invariant culture as the tool
    /// does, whatever the machine's. A test of another locale sets its own.
    /// </summary>
    [ModuleInitializer]
    public static void UseInvariant() => CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
}
