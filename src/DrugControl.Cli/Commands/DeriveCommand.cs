using System.CommandLine;
using System.Text.Json.Nodes;
using DrugControl.Modeling;
using DrugControl.Reports.Derivations;
using DrugControl.Reports.Json;
using DrugControl.Reports.Output;

namespace DrugControl.Cli.Commands;

internal sealed class DeriveCommand : ScenarioCommand
{
    private readonly Option<bool> latex = new("--latex") { Description = "Write a LaTeX document; implied by an --out that ends in .tex" };
    private readonly Option<string?> output = Flags.OutFile("Write to this file instead of the screen");
    private readonly Option<bool> force = Flags.Force();

    public DeriveCommand()
        : base("derive", "Write the Hamiltonian, the costate equations and each control's condition",
            "drugcontrol derive light-heavy --out conditions.tex", acceptsModel: true)
    {
        this.AddOptions(latex, output, force);
    }

    protected override int Run(Scenario scenario, ParseResult parsed, Terminal terminal)
    {
        var derivation = new Derivation(scenario);
        string? path = parsed.GetValue(output);
        bool isLatex = parsed.GetValue(latex) || path?.EndsWith(".tex", StringComparison.OrdinalIgnoreCase) == true;
        string document = isLatex ? DerivationWriter.Latex(derivation) : DerivationWriter.Text(derivation);
        if (path is not null)
            OutputFile.Write(path, document, Name, scenario.InputPaths, parsed.GetValue(force), terminal.Interrupt);

        if (WantsJson(parsed))
        {
            JsonObject json = DerivationJson.Of(derivation);
            json["latex"] = isLatex ? document : null;
            json["files"] = JsonValues.List(path is null ? [] : [path]);
            terminal.WriteJson(json);
        }
        else
        {
            terminal.Write(path is null ? document : $"Wrote {path}\n");
        }

        return ExitCode.Done;
    }
}
