using DrugControl.Analysis;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Tests.Analysis;

/// <summary>Models with closed-form answers.</summary>
internal static class SmallModels
{
    /// <summary>R0 = beta / gamma.</summary>
    public const string ClosedSirs = """
        compartments: {S: 900, I: 60, R: 40}
        parameters: {beta: 0.6, gamma: 0.2, omega: 0.1}
        define: {N: S + I + R}
        flows:
          start: S -> I; beta * S * I / N
          stop: I -> R; gamma * I
          wane: R -> S; omega * R
        reproduction: {compartments: [I], new: {I: start}}
        """;

    /// <summary>
    /// Peer pressure grows with prevalence i = I / N. Endemic states solve (1 - u)·beta·(1 + nu·i)·(1 - i) = gamma + mu, which has
    /// two roots in (0, 1) when R0 is a little below 1 and nu is above 1.
    /// </summary>
    public const string PeerPressure = """
        compartments: {S: 700, I: 300}
        parameters: {beta: 0.4, gamma: 0.48, mu: 0.02, nu: 4, B: 20}
        controls: {u: {}}
        define: {N: S + I}
        flows:
          birth: -> S; B
          start: S -> I; (1 - u) * beta * S * I / N * (1 + nu * I / N)
          stop: I -> S; gamma * I
          death_S: S -> ; mu * S
          death_I: I -> ; mu * I
        reproduction: {compartments: [I], new: {I: start}}
        """;

    public static string File(string model, string rest = "") =>
        $"format: 1\nmodel:\n  {model.ReplaceLineEndings("\n  ")}\nhorizon: 10\n{rest}\n";

    public static Scenario Load(string model, string rest = "") => ScenarioFile.Parse(File(model, rest));

    public static AnalysisReport Analyze(string model, string rest = "") => AnalysisReport.Of(new FrozenModel(Load(model, rest)));

    /// <summary>Age groups that mix freely and share all rates, so that R0 = beta / (gamma + mu) however many there are.</summary>
    public static string Aged(int groups)
    {
        IEnumerable<int> all = Enumerable.Range(1, groups);
        string Each(Func<int, string> item, string between = ", ") => string.Join(between, all.Select(item));
        return $$"""
            compartments: { {{Each(g => $"S{g}: 5000, I{g}: 100")}} }
            parameters: {beta: 0.9, gamma: 0.25, mu: 0.05, ageing: 0.5}
            controls: {u: {} }
            define:
              force: (1 - u) * beta * ({{Each(g => $"I{g}", " + ")}}) / ({{Each(g => $"S{g} + I{g}", " + ")}})
            flows:
              birth: -> S1; 4000
            {{Each(g => $"  start{g}: S{g} -> I{g}; force * S{g}\n  stop{g}: I{g} -> S{g}; gamma * I{g}", "\n")}}
            {{Each(g => $"  dS{g}: S{g} -> ; mu * S{g}\n  dI{g}: I{g} -> ; mu * I{g}", "\n")}}
            {{Each(g => g == groups ? "" : $"  aS{g}: S{g} -> S{g + 1}; ageing * S{g}\n  aI{g}: I{g} -> I{g + 1}; ageing * I{g}", "\n")}}
            reproduction:
              compartments: [{{Each(g => $"I{g}")}}]
              new: { {{Each(g => $"I{g}: start{g}")}} }
            """;
    }
}
