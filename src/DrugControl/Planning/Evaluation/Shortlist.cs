namespace DrugControl.Planning.Evaluation;

/// <summary>
/// The best distinct schedules seen that keep the limits, best first, and the nearest miss. Not for sharing between threads.
/// </summary>
internal sealed class Shortlist(int capacity = 24)
{
    private readonly List<Candidate> entries = [];

    public int Capacity => capacity;

    public IReadOnlyList<Candidate> Entries => entries;

    /// <summary>The first entry or, while there is none, the schedule that breaks the limits least.</summary>
    public Candidate? Best { get; private set; }

    /// <summary>A schedule must score less than this to be listed.</summary>
    public double Bar { get; private set; } = double.PositiveInfinity;

    /// <summary>For buffers that will be used again: they are copied only if they are kept.</summary>
    public void Offer(ScheduleProblem problem, int[] choice, double[] outcome)
    {
        double score = problem.Score(outcome);
        if (score >= Bar)
            return;
        double violation = problem.Violation(outcome);
        if (violation == 0 ? PlaceFor(choice, score) >= 0 : Best is null || violation < Best.Violation)
            Offer(new Candidate([.. choice], [.. outcome], score, violation));
    }

    public void Offer(Candidate candidate)
    {
        if (candidate.Violation == 0 && candidate.Score < Bar && PlaceFor(candidate.Choice, candidate.Score) is >= 0 and int place)
        {
            entries.Insert(place, candidate);
            if (entries.Count > capacity)
                entries.RemoveAt(capacity);
            if (entries.Count == capacity)
                Bar = entries[^1].Score;
        }

        Best = entries.Count > 0 ? entries[0] : Best is null || candidate.Beats(Best) ? candidate : Best;
    }

    public void Merge(Shortlist other)
    {
        foreach (Candidate candidate in other.entries)
            Offer(candidate);
        if (other.Best is not null)
            Offer(other.Best);
    }

    /// <summary>Negative if the schedule is listed already. Among equal scores, lower levels come first.</summary>
    private int PlaceFor(int[] choice, double score)
    {
        int low = 0, high = entries.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            Candidate entry = entries[middle];
            int order = score != entry.Score ? score.CompareTo(entry.Score) : choice.AsSpan().SequenceCompareTo(entry.Choice);
            if (order == 0)
                return -1;
            (low, high) = order < 0 ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
