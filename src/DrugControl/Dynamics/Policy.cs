using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>A stretch of elapsed time within one period, over which each control moves in a straight line.</summary>
internal sealed record PolicyPiece(int Period, double From, double To, double[] Start, double[] End)
{
    public bool JumpsFrom(PolicyPiece before) => !Start.AsSpan().SequenceEqual(before.End);
}

/// <summary>
/// The controls of one place over the horizon. Pieces follow each other without gaps. <see cref="Schedule"/> has, for each
/// control that is held at one level a period, those levels; only such controls pay set-up costs.
/// </summary>
internal sealed record Policy(IReadOnlyList<PolicyPiece> Pieces, IReadOnlyList<IReadOnlyList<double>?> Schedule)
{
    /// <summary><paramref name="levels"/> is indexed by control, then period.</summary>
    public static Policy OfSchedule(Scenario scenario, IReadOnlyList<IReadOnlyList<double>> levels)
    {
        var pieces = new PolicyPiece[scenario.Periods];
        for (int k = 0; k < pieces.Length; k++)
        {
            var held = new double[levels.Count];
            for (int j = 0; j < held.Length; j++)
                held[j] = levels[j][k];
            pieces[k] = new PolicyPiece(k, scenario.PeriodStart(k), scenario.PeriodStart(k + 1), held, held);
        }

        return new Policy(pieces, levels);
    }

    /// <summary>A control's level at an elapsed time: after any jump there, or before it.</summary>
    public double LevelAt(int control, double time, bool isAfter)
    {
        PolicyPiece piece = Pieces.FirstOrDefault(piece => isAfter ? piece.To > time : piece.To >= time, Pieces[^1]);
        return double.Lerp(piece.Start[control], piece.End[control], (time - piece.From) / (piece.To - piece.From));
    }

    public static Policy NoIntervention(Scenario scenario) =>
        OfSchedule(scenario, [.. scenario.Programmes.Select(_ => new double[scenario.Periods])]);
}
