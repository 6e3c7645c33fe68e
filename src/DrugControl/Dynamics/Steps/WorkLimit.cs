using DrugControl.Modeling;

namespace DrugControl.Dynamics.Steps;

/// <summary>Counts the stretches examined for one timeline, and refuses formulas that need more than any solver could follow.</summary>
internal sealed class WorkLimit
{
    // About 50,000 cycles: a daily one for over a century.
    private const int MostStretches = 1_000_000;

    private int stretches;

    /// <exception cref="NoAnswerException">The limit is passed, at about this value of <c>t</c>.</exception>
    public void Spend(double time)
    {
        stretches++;
        if (stretches > MostStretches)
        {
            throw new NoAnswerException(
                NoAnswerReason.NotConverged,
                $"The formulas change with time too often to follow: by t = {Numbers.Text(time)} they have tens of thousands of cycles or "
                + "corners. Replace the fastest cycle by its mean, or shorten the horizon.");
        }
    }
}
