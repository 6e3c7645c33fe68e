using DrugControl.Input.Tables.Times;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Input.Tables.Series;

/// <summary>Turns one series of a table into observations, each with the stretch of time that it covers.</summary>
internal sealed class SeriesReader
{
    // Two measurements of one thing seldom differ by more than this many errors of their difference.
    private const double ReplicateErrors = 4;

    private readonly TimeTable table;
    private readonly SeriesRequest request;
    private readonly TableColumn column;
    private readonly HiddenCounts? hidden;

    public SeriesReader(TimeTable table, SeriesRequest request)
    {
        (this.table, this.request, column) = (table, request, table.Series(request.Column));
        Columns = [column, .. request.ErrorColumns?.Columns(table) ?? [], .. request.OverColumns?.Columns(table) ?? []];
        Array.ForEach(Columns, used => used.MaySkipUnsaved = true);
        if (request.IsCount)
        {
            column.HoldsCounts = true;
            hidden = new HiddenCounts(column, request.Suppressed);
            column.HasMeaning = cell => hidden.Of(cell) is not null;
        }

        Periods = table.PeriodsOf(column);
    }

    /// <summary>The columns that the series is read from.</summary>
    public TableColumn[] Columns { get; }

    public Period?[] Periods { get; }

    /// <summary>The entries that <see cref="Read"/> left out for being before the start.</summary>
    public HashSet<int> Early { get; } = [];

    /// <summary>The entries that <see cref="Read"/> used.</summary>
    public HashSet<int> Used { get; } = [];

    private string Name => Wording.Quote(request.Column);

    /// <summary>
    /// The observations from <paramref name="start"/> on, in time order; a total's has its <see cref="Observation.Over"/>. Call
    /// <see cref="TimeTable.RefuseStrata"/> first, which says whether replicates <paramref name="areNumbered"/>.
    /// </summary>
    public List<Observation> Read(double start, bool areNumbered)
    {
        NegativeCodes.Refuse(column, table.Table.Options, request.MayBeNegative && !request.IsCount);
        double[] values = column.Numbers();
        double[]? errors = request.ErrorColumns?.Values(table, values.Length), overs = request.OverColumns?.Values(table, values.Length);
        var coverage = new Coverage(table, column, request, Periods, Columns);
        var figures = new List<Figure>();
        foreach (int entry in coverage.WholeEntries())
        {
            CountRange? range = double.IsNaN(values[entry]) ? hidden?.Of(column.Text(entry)) : null;
            if (overs?[entry] is double.NaN)
                continue;
            (double time, double? over) = coverage.Of(entry, overs?[entry]);
            if (time < start - Rounding.Slack)
                Early.Add(entry);
            else if ((range?.Low ?? values[entry]) is not double.NaN and var value && errors?[entry] is not double.NaN)
                figures.Add(new(entry, new Observation(time, value, ErrorOf(entry, value, errors)) { Over = over, Between = range }));
        }

        figures = coverage.WithoutOverlaps([.. figures.OrderBy(figure => figure.Observation.Time)]);
        Used.UnionWith(figures.Select(figure => figure.Entry));
        if (!areNumbered)
            CheckReplicates(figures);
        NoteDoubts();
        return figures.ConvertAll(figure => figure.Observation);
    }

    private double ErrorOf(int entry, double value, double[]? errors)
    {
        if (request.IsCount)
        {
            return value >= 0 && double.IsInteger(value) ? double.NaN : throw column.Fault(
                entry, "is not a count.", "'error: count' needs whole numbers of events. Give a rate or an estimate its own error.");
        }

        double error = errors?[entry] ?? (request.IsErrorShare ? request.Error * Math.Abs(value) : request.Error);
        return error is > 0 and < double.PositiveInfinity ? error : throw new InputException([column.RowFault(
            entry,
            $"The error of {Name} is {(double.IsFinite(error) ? Numbers.Text(error) : "undefined")} here, and must be above 0, "
                + "since each misfit is divided by it.",
            request.IsErrorShare ? "A percentage of 0 is 0. For counts of events write error: count, and otherwise give a number or a column."
            : "Give an error above 0, or empty the cell to leave it out.")]);
    }

    /// <summary>With nothing to say that they are replicates, two figures of one time must differ, but no more than errors explain.</summary>
    private void CheckReplicates(List<Figure> figures)
    {
        foreach ((Figure first, Figure second) in figures.Zip(figures.Skip(1)).Where(p => p.First.Observation.Time == p.Second.Observation.Time))
        {
            double gap = Math.Abs(first.Observation.Value - second.Observation.Value);
            if (!(gap > 0 && gap <= ReplicateErrors * double.Hypot(first.Observation.Error, second.Observation.Error)))
            {
                throw new InputException([column.RowFault(
                    second.Entry,
                    table.RepeatFault(first.Entry, second.Entry, Columns).Message,
                    (gap == 0 ? "Remove one if it is a copy." : "If they are of different groups, add them up or keep one.")
                        + " If they measure the same thing twice, number them in a column headed replicate.")]);
            }
        }

        if (figures.GroupBy(figure => figure.Observation.Time).FirstOrDefault(same => same.Count() > 1)?.Last() is { } repeat)
            column.Note(repeat.Entry, $"Rows with the same time are taken as separate measurements of {Name}, and not as parts of it.");
    }

    private void NoteDoubts()
    {
        if (Used.Where(entry => Periods[entry]!.IsProvisional).OrderBy(entry => Periods[entry]!.Start).ToList() is [var first, ..] all)
        {
            column.Note(
                first,
                $"{Name} has {Wording.Count(all.Count, "provisional figure")}, from {Wording.Quote(table.Label(first))} on. "
                + "They are used as they stand, though late reports often raise them.");
        }

        int[] entries = [.. Enumerable.Range(0, Periods.Length).Where(entry => Periods[entry] is not null && !Early.Contains(entry))];
        hidden?.Note(column, entries);
        if (hidden is null && Array.FindIndex(entries, entry => AgencyMarks.IsSuppressed(column.Cell(entry))) is >= 0 and int at)
        {
            column.Note(
                entries[at],
                $"Leaving out the suppressed figures of {Name} can make the fit run high. If they are counts, error: count can use them.");
        }
    }
}
