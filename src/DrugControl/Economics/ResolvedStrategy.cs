using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Economics;

/// <summary>A strategy with its controls worked out and simulated. <see cref="Run"/> is null if there was no answer.</summary>
internal sealed record ResolvedStrategy(Strategy Strategy, Run? Run)
{
    /// <summary>Set where any control is <c>optimal</c>.</summary>
    public Optimum? Optimum { get; init; }

    /// <summary>Set where any control is <c>planned</c>. If others are <c>optimal</c>, this is the plan that they then improved on.</summary>
    public Plan? Plan { get; init; }

    /// <summary>Why there is no run.</summary>
    public string? Failure { get; init; }

    public NoAnswerReason? FailureReason { get; init; }

    /// <summary>The schedule rules and commitments that its scheduled controls break, as phrases.</summary>
    public IReadOnlyList<string> BrokenRules { get; init; } = [];

    public bool Uses(SettingKind kind) => Strategy.Settings.Values.Any(setting => setting.Kind == kind);
}
