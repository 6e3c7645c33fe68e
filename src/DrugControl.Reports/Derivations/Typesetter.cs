using DrugControl.Expressions;

namespace DrugControl.Reports.Derivations;

internal enum Subject
{
    Plain,
    RateOfChange,
    Hamiltonian,

    /// <summary>The derivative of the Hamiltonian by the name.</summary>
    Slope,
    Optimum,
    Jump,
}

/// <summary>One displayed equation. A <see cref="Time"/> makes its left side the value at that time.</summary>
internal sealed record Equation(Subject Subject, string Name, Expr Right, double? Time = null);

/// <summary>Sets a derivation's headings, prose and equations in one format.</summary>
internal abstract class Typesetter
{
    public abstract void Title(string text);

    public abstract void Heading(string text);

    /// <summary>Each part is a string or an <see cref="Expr"/>.</summary>
    public abstract void Paragraph(params IEnumerable<object> parts);

    public abstract void Equations(IEnumerable<Equation> equations);

    public abstract string Finish();
}
