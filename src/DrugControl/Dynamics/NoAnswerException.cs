namespace DrugControl.Dynamics;

/// <summary>Why a valid question has no answer.</summary>
public enum NoAnswerReason
{
    /// <summary>No way was found to keep all the limits.</summary>
    Infeasible,

    /// <summary>The method stopped short of the accuracy asked for.</summary>
    NotConverged,

    /// <summary>The model's solution grows without bound or stops being a number.</summary>
    Diverged,
}

/// <summary>The input is valid, but there is no answer that can be trusted. The command line exits with status 3.</summary>
public sealed class NoAnswerException : Exception
{
    internal NoAnswerException(NoAnswerReason reason, string message)
        : base(message) => Reason = reason;

    /// <summary>The kind of failure; the message gives the particulars.</summary>
    public NoAnswerReason Reason { get; }

    /// <summary>True when no search could find otherwise.</summary>
    internal bool IsCertain { get; init; }
}
