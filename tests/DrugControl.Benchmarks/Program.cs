namespace DrugControl.Benchmarks;

/// <summary>One set of measurements, printed as Markdown.</summary>
internal interface IBenchmark
{
    string Name { get; }

    void Run();
}

internal static class Program
{
    private static int Main(string[] names)
    {
        IBenchmark[] all = [.. typeof(Program).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
            .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
            .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)];
        if (names.Except(all.Select(benchmark => benchmark.Name)).Any())
        {
            Console.Error.WriteLine($"Name any of: {string.Join(", ", all.Select(benchmark => benchmark.Name))}. With none, all run.");
            return 2;
        }

        foreach (IBenchmark benchmark in all.Where(benchmark => names.Length == 0 || names.Contains(benchmark.Name)))
        {
            Console.WriteLine($"\n## {benchmark.Name}\n");
            benchmark.Run();
        }

        return 0;
    }
}
