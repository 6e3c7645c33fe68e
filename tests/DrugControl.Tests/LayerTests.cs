using System.Text.RegularExpressions;
using DrugControl.Tests.Support;

namespace DrugControl.Tests;

public class LayerTests
{
    private static readonly string[] Layers =
    [
        "Numerics", "Expressions", "Modeling", "Input", "Dynamics", "Analysis", "Control", "Planning", "Economics", "Calibration",
        "Uncertainty", "Appraisal",
    ];

    [Fact]
    public void Each_folder_of_the_library_uses_only_those_above_it()
    {
        string library = Path.Combine(Repository.Root, "src", "DrugControl");
        Assert.Equal(Layers.Order(), Directory.GetDirectories(library).Select(Path.GetFileName).Except(["bin", "obj"]).Order());

        for (int layer = 0; layer < Layers.Length - 1; layer++)
        {
            string below = string.Join('|', Layers[(layer + 1)..]);

            // A using directive, or a type named through its sibling namespace.
            var use = new Regex($@"\bDrugControl\.({below})\b|(?<![\w.])({below})\.[A-Z]\w*[a-z]\.[A-Z]");
            string[] files = Directory.GetFiles(Path.Combine(library, Layers[layer]), "*.cs", SearchOption.AllDirectories);
            Assert.DoesNotContain(files, file => use.IsMatch(File.ReadAllText(file)));
        }
    }

    [Fact]
    public void Reports_names_no_solver_and_asks_for_an_appraisal_in_one_place()
    {
        var solver = new Regex(
            @"\b(Simulator|Optimizer|Planner|RobustPlanner|Calibrator|Analyzer|StrategyComparer|StrategyResolver|Replay|LongRun"
            + @"|NextGeneration|Generation|Bifurcation|PhaseTrajectories|KeyDrivers|ContinuousVariants|Appraiser)\.[A-Z]\w+"
            + @"|\b(TimeCourse|Delay|YearlyView|BreakEvenAnalysis|FigureData|AnalysisReport|GlobalSensitivity|TornadoAnalysis)\.Of\("
            + @"|\b(BudgetCurve\.Trace|EvenEffort\.Find|UncertaintyAnalysis\.Run)\(|\bnew \w*(Integrator|Stepper|Replay)\(");
        string[] files = Directory.GetFiles(Path.Combine(Repository.Root, "src", "DrugControl.Reports"), "*.cs", SearchOption.AllDirectories);
        IEnumerable<string> calls =
            from file in files
            from call in solver.Matches(File.ReadAllText(file))
            select $"{Path.GetFileName(file)}: {call.Value}";

        Assert.Equal(["PolicyBrief.cs: Appraiser.Run"], calls);
    }
}
