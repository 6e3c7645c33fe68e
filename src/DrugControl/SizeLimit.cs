namespace DrugControl;

/// <summary>.NET reports a file that passes the system's limit on size (EFBIG) as a bad argument, though it is a failure to write.</summary>
internal static class SizeLimit
{
    /// <exception cref="IOException">The write passed the limit.</exception>
    public static void Guard(Action write)
    {
        try
        {
            write();
        }
        catch (ArgumentOutOfRangeException failure) when (failure.ParamName == "value")
        {
            throw new IOException(
                "A file would pass the size that this system or disk allows. Raise that limit (see 'ulimit -f'), or use another disk.", failure);
        }
    }
}
