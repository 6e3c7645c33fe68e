using DrugControl.Appraisal;
using DrugControl.Reports.Documents;

namespace DrugControl.Reports.Briefs.Front;

/// <summary>
/// What a reader must know before acting. Page one and the command's summary show every item that applies. To add one, decide it
/// in <see cref="AppraisalReport"/>, word it in a function that gives null where it does not apply, and list that here.
/// </summary>
internal static class BadNews
{
    // The gravest first.
    private static readonly Func<AppraisalReport, Paragraph?>[] Items =
    [
        PlanCaveats.Unsolved,
        PlanCaveats.Unlisted,
        EvidenceCaveats.NoValue,
        EvidenceCaveats.Fit,
        EvidenceCaveats.Runaway,
        PlanCaveats.Harm,
        EvidenceCaveats.WeakEffects,
        PlanCaveats.CoarseLevels,
        PlanCaveats.OtherFollowUp,
        PlanCaveats.DeathsAlone,
        PlanCaveats.TailOff,
        EvidenceCaveats.Assumptions,
        EvidenceCaveats.AuthorsNote,
    ];

    public static IReadOnlyList<Paragraph> Of(AppraisalReport appraisal) => [.. Items.Select(item => item(appraisal)).OfType<Paragraph>()];
}
