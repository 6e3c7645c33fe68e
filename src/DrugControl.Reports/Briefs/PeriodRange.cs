using DrugControl.Economics;
using DrugControl.Modeling;
using static System.FormattableString;

namespace DrugControl.Reports.Briefs;

/// <summary>
/// Budget periods <see cref="First"/> to <see cref="Last"/>, named as a reader would. <see cref="Noun"/> is empty for calendar years.
/// </summary>
internal sealed record PeriodRange(int First, int Last, string Noun, double From, double To)
{
    // In years or time units: far above the rounding in a period's start, and far below any real period.
    private const double Slack = 1e-6;

    /// <summary>Whether the years are fiscal ones, each counted by the calendar year in which it begins.</summary>
    public bool IsFiscal { get; init; }

    public IEnumerable<int> Periods => Enumerable.Range(First, Last - First + 1);

    /// <summary>"2027", "2027–28", "2027/28" or "Years 1–2".</summary>
    public string Name => IsFiscal ? Calendar.FiscalYear(From) + (From == To ? "" : "–" + Calendar.FiscalYear(To)[2..])
        : From == To ? Words.Upper(Invariant($"{Noun} {From}").Trim())
        : Noun.Length == 0 && Math.Floor(From / 100) == Math.Floor(To / 100) ? Invariant($"{From}–{To % 100:00}")
        : Words.Upper(Invariant($"{Plural}{From}–{To}"));

    /// <summary>"in 2027", "in 2027 and 2028", "from 2027 to 2036" or "in years 1 to 10".</summary>
    public string Phrase => (To - From) switch
    {
        0 when IsFiscal => $"in FY{Calendar.FiscalYear(From)}",
        _ when IsFiscal => $"from FY{Calendar.FiscalYear(From)} to FY{Calendar.FiscalYear(To)}",
        0 => "in " + Invariant($"{Noun} {From}").Trim(),
        1 => Invariant($"in {Plural}{From} and {To}"),
        _ => Invariant($"{(Noun.Length == 0 ? "from" : "in")} {Plural}{From} to {To}"),
    };

    private string Plural => Noun.Length == 0 ? "" : Noun + "s ";

    /// <summary>The horizon by year where periods fit into years, and else period by period.</summary>
    public static IReadOnlyList<PeriodRange> Of(Scenario scenario)
    {
        TimeUnit unit = scenario.Model.TimeUnit;
        IEnumerable<int> periods = Enumerable.Range(0, scenario.Periods);
        double start = scenario.HasFiscalYears ? Math.Floor(scenario.StartYear!.Value) : scenario.StartYear ?? 1;
        double Year(int k) => start + (scenario.PeriodStart(k) * unit.Years);
        PeriodRange InYears(int k) =>
            new(k, k, scenario.StartYear is null ? "year" : "", Math.Floor(Year(k) + Slack), Math.Ceiling(Year(k + 1) - Slack) - 1)
            {
                IsFiscal = scenario.HasFiscalYears,
            };
        PeriodRange InUnits(int k) => new(k, k, unit.Name, Math.Round(scenario.PeriodStart(k)) + 1, Math.Round(scenario.PeriodStart(k + 1)));

        bool fitsYears = periods.All(k => InYears(k).From == InYears(k).To || (IsWhole(Year(k)) && IsWhole(Year(k + 1))));
        if (fitsYears && Year(scenario.Periods) - Year(0) > 2 - Slack)
            return [.. periods.Select(InYears).GroupBy(range => range.From).Select(year => Join([.. year]))];
        if (scenario.StartYear is not null && periods.All(k => IsWhole(Year(k)) && IsWhole(Year(k + 1))))
            return [.. periods.Select(InYears)];
        if (periods.All(k => IsWhole(scenario.PeriodStart(k + 1))))
            return [.. periods.Select(InUnits)];
        return [.. periods.Select(k => new PeriodRange(k, k, "period", k + 1, k + 1))];
    }

    /// <summary>With neighbours merged until there are no more than this many.</summary>
    public static IReadOnlyList<PeriodRange> AtMost(int count, Scenario scenario)
    {
        IReadOnlyList<PeriodRange> all = Of(scenario);
        return [.. all.Chunk((all.Count + count - 1) / count).Select(Join)];
    }

    public static PeriodRange Join(IReadOnlyList<PeriodRange> run) => run[0] with { Last = run[^1].Last, To = run[^1].To };

    public bool Runs(Funding funding) => Periods.Any(k => funding.IsOn[k]);

    /// <summary>The unbroken spans in which the programme is on.</summary>
    public static IReadOnlyList<PeriodRange> Spells(Funding funding, IReadOnlyList<PeriodRange> ranges)
    {
        var spells = new List<PeriodRange>();
        foreach (PeriodRange range in ranges.Where(range => range.Runs(funding)))
        {
            if (spells.Count > 0 && spells[^1].Last + 1 == range.First)
                spells[^1] = Join([spells[^1], range]);
            else
                spells.Add(range);
        }

        return spells;
    }

    private static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) < Slack && Math.Abs(value) >= 0.5;
}
