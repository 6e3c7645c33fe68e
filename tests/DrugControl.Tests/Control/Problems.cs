using DrugControl.Control;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Control;

internal static class Problems
{
    /// <summary>A reference case with pieces of its text replaced, given as old and new in turn.</summary>
    public static Scenario Edited(string name, params string[] replacements)
    {
        string path = Repository.Case(name + ".yaml"), text = File.ReadAllText(path);
        for (int i = 0; i < replacements.Length; i += 2)
        {
            Assert.Contains(replacements[i], text);
            text = text.Replace(replacements[i], replacements[i + 1]);
        }

        return ScenarioFile.Parse(text, Path.GetDirectoryName(path));
    }

    /// <summary>x' = u over one time unit, from x = 0.</summary>
    public static Scenario Integrator(string rest, string bounds = "min: -5, max: 5") => ScenarioFile.Parse($$"""
        format: 1
        model:
          compartments: {x: 0}
          controls: {u: { {{bounds}} } }
          equations: {x: u}
        horizon: 1
        {{rest}}
        """);

    public static double Best(Scenario scenario, double tolerance = 1e-5)
    {
        Optimum optimum = Optimizer.Optimize(scenario, new OptimizeOptions { Tolerance = tolerance });
        Assert.True(optimum.Run.IsWithinLimits);
        return optimum.Run.Objective;
    }
}
