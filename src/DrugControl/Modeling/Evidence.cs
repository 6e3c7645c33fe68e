namespace DrugControl.Modeling;

/// <summary>How well a programme's effect is known, from best to worst.</summary>
internal enum EvidenceGrade
{
    /// <summary>Randomised trials found it.</summary>
    Trials,

    /// <summary>Only studies without randomisation found it.</summary>
    Observational,

    /// <summary>It has been studied, and the results allow no effect.</summary>
    Inconclusive,

    Assumed,
}

/// <summary><see cref="Finding"/> is what the studies found, in whole sentences.</summary>
internal sealed record Evidence(EvidenceGrade Grade, string? Finding);
