using DrugControl.Control.Sweeps;
using DrugControl.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DrugControl.Control.Solvers;

/// <summary>The budgets that tie regions together: how the regions' spending answers to their prices, and the prices that clear them.</summary>
internal sealed class SharedRows(Transcription nlp, Riccati[] places)
{
    private readonly int[] rows = [.. Enumerable.Range(0, nlp.Rows.Length).Where(row => nlp.RowLimits[row].Place is null)];
    private LU<double>? response;

    public bool Factor(double[] softness, double[] scratch)
    {
        var matrix = Matrix<double>.Build.Dense(rows.Length, rows.Length);
        var forces = new double[softness.Length];
        for (int column = 0; column < rows.Length; column++)
        {
            forces[rows[column]] = 1;
            Cores.For(places.Length, r => places[r].Solve([], forces, nlp.Block(scratch, r)));
            forces[rows[column]] = 0;
            matrix[column, column] = softness[rows[column]];
            for (int r = 0; r < places.Length; r++)
            {
                Term[] terms = nlp.Sweeps[r].Terms;
                for (int t = 0; t < terms.Length; t++)
                {
                    if (terms[t].IsShared)
                        matrix[Array.BinarySearch(rows, terms[t].Row), column] -= places[r].TermChanges[t];
                }
            }
        }

        response = matrix.LU();
        return matrix.ForAll(double.IsFinite);
    }

    /// <summary>Given how the rows would change at their present prices, writes the changes of price into <paramref name="forces"/>.</summary>
    public void Settle(double[] rowChanges, double[] gaps, double[] forces)
    {
        Vector<double> changes = response!.Solve(Vector<double>.Build.Dense(rows.Length, i => rowChanges[rows[i]] + gaps[rows[i]]));
        for (int i = 0; i < rows.Length; i++)
            forces[rows[i]] = changes[i];
    }
}
