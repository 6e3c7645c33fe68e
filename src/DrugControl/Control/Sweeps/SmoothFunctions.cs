using DrugControl.Expressions;

namespace DrugControl.Control.Sweeps;

/// <summary>Which entries of a matrix are not always zero, row by row, and where the first sits among a kernel's outputs.</summary>
internal sealed record Sparsity(int[] RowStarts, int[] Columns, int Offset)
{
    public int Rows => RowStarts.Length - 1;
}

/// <summary>A kernel that gives a gradient, then a Jacobian, then the upper triangle of a Hessian with its diagonal halved.</summary>
internal sealed record SecondOrder(Kernel<double> Kernel, Sparsity Jacobian, Sparsity Hessian);

/// <summary>
/// Functions of the compartments and controls, with the derivatives of their weighted sum: a Hamiltonian, when the weights
/// are costates. The weights follow the parameters. Derivatives are compiled on first use.
/// </summary>
internal sealed class SmoothFunctions
{
    private readonly IReadOnlyList<Expr> functions;
    private readonly IReadOnlyList<string> inputs;
    private readonly string[] variables, parametersAndWeights;
    private readonly int stateCount, jacobianRows;
    private readonly Lazy<Expr[]> gradient;
    private readonly Lazy<Kernel<double>> values, slopes;
    private readonly Lazy<SecondOrder> secondOrder;

    /// <summary>The Jacobian covers the first <paramref name="jacobianRows"/> functions.</summary>
    public SmoothFunctions(
        IReadOnlyList<Expr> functions, IReadOnlyList<string> inputs, IReadOnlyList<string> parameters, int stateCount, int jacobianRows)
    {
        (this.functions, this.inputs, this.stateCount, this.jacobianRows) = (functions, inputs, stateCount, jacobianRows);
        variables = [.. inputs.SkipLast(1)];

        // No name in a model can hold a space.
        string[] weights = [.. functions.Select((_, i) => $"weight {i}")];
        parametersAndWeights = [.. parameters, .. weights];
        gradient = new(() => Expr.Sum(functions.Select((f, i) => Expr.Symbol(weights[i]) * f)).Gradient(variables));
        values = new(() => Kernel.Compile(functions, inputs, parameters));
        slopes = new(CompileSlopes);
        secondOrder = new(CompileSecondOrder);
    }

    public int Count => functions.Count;

    public Kernel<double> Values => values.Value;

    /// <summary>The gradient by compartments and controls, then the second derivative by each control.</summary>
    public Kernel<double> Slopes => slopes.Value;

    public SecondOrder SecondOrder => secondOrder.Value;

    private static Sparsity Append(List<Expr> outputs, IEnumerable<Expr[]> rows)
    {
        int offset = outputs.Count;
        List<int> starts = [0], columns = [];
        foreach (Expr[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                if (row[column].IsZero)
                    continue;
                columns.Add(column);
                outputs.Add(row[column]);
            }

            starts.Add(columns.Count);
        }

        return new Sparsity([.. starts], [.. columns], offset);
    }

    private Kernel<double> CompileSlopes()
    {
        List<Expr> outputs = [.. gradient.Value];
        for (int j = stateCount; j < variables.Length; j++)
            outputs.Add(gradient.Value[j].Differentiate(variables[j]));
        return Kernel.Compile(outputs, inputs, parametersAndWeights);
    }

    private SecondOrder CompileSecondOrder()
    {
        List<Expr> outputs = [.. gradient.Value];
        Sparsity jacobian = Append(outputs, functions.Take(jacobianRows).Select(f => f.Gradient(variables)));
        Sparsity hessian = Append(outputs, gradient.Value.Select(UpperRow));
        return new SecondOrder(Kernel.Compile(outputs, inputs, parametersAndWeights), jacobian, hessian);
    }

    private Expr[] UpperRow(Expr slope, int row)
    {
        Expr[] entries = slope.Gradient(variables);
        Array.Fill(entries, Expr.Zero, 0, row);
        entries[row] *= 0.5;
        return entries;
    }
}
