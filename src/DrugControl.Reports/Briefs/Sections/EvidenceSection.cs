using DrugControl.Appraisal;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>The grade of each programme's evidence, where the scenario gives any.</summary>
internal static class EvidenceSection
{
    public static IEnumerable<Block> Of(AppraisalReport appraisal)
    {
        Scenario scenario = appraisal.Scenario;
        if (scenario.Programmes.All(programme => programme.Evidence is null))
            yield break;
        Programme[] funded = [.. Funded(appraisal)];
        yield return new Heading("How good the evidence is");
        yield return new TableBuilder<Programme>(scenario, scenario.Programmes) { IsStrong = funded.Contains }
            .Column("Programme", programme => programme.Label)
            .Column("Grade", programme => programme.Evidence?.Grade.ToString() ?? "Not graded")
            .Column("What studies found", programme => programme.Evidence?.Finding ?? "")
            .Build(
                "evidence",
                "The evidence for each programme’s effect",
                "Trials: randomised trials found an effect. Observational: only studies without randomisation did, and they may overstate it. "
                    + "Inconclusive: the studies allow no effect. Assumed: the effect that is used has no source. Those in bold get new money.");
    }

    public static IEnumerable<Programme> Funded(AppraisalReport appraisal) =>
        appraisal.Funded?.Run is { } run ? Funding.Of(appraisal.Scenario, run).Where(f => f.IsNew).Select(f => f.Programme) : [];
}
