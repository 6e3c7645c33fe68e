using System.Runtime.CompilerServices;

namespace DrugControl.Control.Sweeps;

/// <summary>
/// Minimises a <see cref="QuadraticModel"/> by a backward sweep that eliminates one stage's controls at a time, so that the work grows
/// only in proportion to the number of stages. See Rao, Wright and Rawlings, "Application of interior-point methods to model predictive
/// control", 1998.
/// </summary>
internal sealed unsafe class Riccati
{
    // A pivot that is this small a share of its entry has cancelled to rounding.
    private const double LeastPivot = 1e-14;

    // Steering moves a control at most this share of the way to a bound.
    private const double MostSteer = 0.9;

    private readonly ControlProblem problem;
    private readonly Mesh mesh;
    private readonly PlaceSweep sweep;
    private readonly int n, m, size, w;
    private readonly double[] gains, inversePivots, offsets, work;

    // The compartments at each point: where the model was made, and how the last solution changes them.
    private readonly double[] origins, changes;
    private double length;

    public Riccati(ControlProblem problem, Mesh mesh, PlaceSweep sweep)
    {
        (this.problem, this.mesh, this.sweep, n, m) = (problem, mesh, sweep, problem.Formulas.States, problem.Controls);
        (origins, changes) = (new double[sweep.Points.Length], new double[mesh.Points * n]);
        Model = new QuadraticModel(problem, mesh, sweep);
        (size, w) = (Model.PointSize, Model.Width);
        gains = new double[mesh.Points * m * w];
        (inversePivots, offsets) = (new double[mesh.Points * m], new double[mesh.Points * m]);
        work = new double[((2 * (size + m)) + size + 2) * w];
        TermChanges = new double[sweep.Terms.Length];
    }

    public QuadraticModel Model { get; }

    /// <summary>How the last solution changes each term.</summary>
    public double[] TermChanges { get; }

    /// <summary>
    /// Adds <paramref name="diagonal"/> for each control (infinite for one that cannot move) and <paramref name="stiffness"/> along
    /// each row of this place alone, and factors the result. False if it is not positive definite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(ReadOnlySpan<double> diagonal, double[] stiffness)
    {
        int m = this.m, size = this.size, w = this.w, all = size + m;
        sweep.Points.CopyTo(origins, 0);
        fixed (double* value = work, slopes = Model.Slopes, hessians = Model.Hessians, termSlopes = Model.TermSlopes, allGains = gains)
        {
            double* product = value + (all * w), stage = product + (size * w);
            Dense.Clear(stage, all * w);
            Symmetrise(value, stage, hessians + ((long)mesh.Stages.Length * all * w), size, w);
            for (int k = mesh.Stages.Length - 1; k >= 0; k--)
            {
                for (int t = sweep.TermStarts[k + 1]; t < sweep.TermStarts[k + 2]; t++)
                {
                    double* slope = termSlopes + (t * w);
                    for (int i = 0; i < size && !sweep.Terms[t].IsShared; i++)
                    {
                        if (slope[i] != 0)
                            Dense.AddScaled(value + (i * w), value + (i * w), stiffness[sweep.Terms[t].Row] * slope[i], slope, w);
                    }
                }

                double* f = slopes + ((long)k * size * w);
                Dense.Multiply(product, null, value, w, 1, f, size, size, w);
                Dense.Multiply(stage, null, f, 1, w, product, all, size, w);
                Symmetrise(value, stage, hessians + ((long)k * all * w), all, w);
                for (int j = m - 1; j >= 0; j--)
                {
                    int variable = ((k + 1) * m) + j, last = size + j;
                    inversePivots[variable] = 0;
                    if (double.IsInfinity(diagonal[variable]))
                        continue;

                    double* row = value + (last * w), gain = allGains + ((long)variable * w);
                    double pivot = row[last] + diagonal[variable];
                    if (!(pivot > LeastPivot * Math.Abs(row[last])) || double.IsInfinity(pivot))
                        return false;
                    double inverse = inversePivots[variable] = 1 / pivot;
                    for (int i = 0; i < last; i++)
                        gain[i] = row[i] * inverse;
                    for (int i = 0; i < last; i++)
                        Dense.AddScaled(value + (i * w), value + (i * w), -row[i], gain, w);
                }
            }
        }

        return true;
    }

    /// <summary>
    /// The step that minimises the factored model plus <paramref name="gradient"/> and the rows times <paramref name="forces"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> gradient, double[] forces, Span<double> step)
    {
        int m = this.m, size = this.size, w = this.w;
        fixed (double* buffer = work, slopes = Model.Slopes, termSlopes = Model.TermSlopes, allGains = gains)
        {
            double* here = buffer, next = buffer + w, swap;
            Dense.Clear(buffer, 2 * w);
            for (int k = mesh.Stages.Length - 1; k >= 0; k--)
            {
                for (int t = sweep.TermStarts[k + 1]; t < sweep.TermStarts[k + 2]; t++)
                    Dense.AddScaled(next, next, forces[sweep.Terms[t].Row], termSlopes + (t * w), w);
                Dense.Multiply(here, null, next, 0, 1, slopes + ((long)k * size * w), 1, size, w);
                for (int j = m - 1; j >= 0; j--)
                {
                    int variable = ((k + 1) * m) + j;
                    if (inversePivots[variable] == 0)
                        continue;
                    double pull = here[size + j] + (gradient.IsEmpty ? 0 : gradient[variable]);
                    offsets[variable] = pull * inversePivots[variable];
                    Dense.AddScaled(here, here, -pull, allGains + ((long)variable * w), w);
                }

                swap = here;
                here = next;
                next = swap;
            }

            Dense.Clear(buffer, 2 * w);
            for (int k = 0; k < mesh.Stages.Length; k++)
            {
                for (int j = 0; j < m; j++)
                {
                    int variable = ((k + 1) * m) + j;
                    step[variable] = inversePivots[variable] == 0 ? 0 : -offsets[variable] - Dense.Dot(allGains + ((long)variable * w), here, w);
                    here[size + j] = step[variable];
                }

                double* f = slopes + ((long)k * size * w);
                for (int i = 0; i < size; i++)
                    next[i] = Dense.Dot(f + (i * w), here, w);
                for (int i = 0; i < n; i++)
                    changes[((k + 1) * n) + i] = next[i];
                for (int t = sweep.TermStarts[k + 1]; t < sweep.TermStarts[k + 2]; t++)
                    TermChanges[t] = Dense.Dot(termSlopes + (t * w), next, w);
                swap = here;
                here = next;
                next = swap;
            }
        }
    }

    /// <summary>
    /// The forward pass for controls that have gone <paramref name="length"/> along the last solution. The gains steer them as the
    /// compartments stray from the model's forecast, as in differential dynamic programming (Mayne, 1966). Near a tipping point the
    /// dynamics magnify any error, and unsteered steps must be tiny.
    /// </summary>
    public void Steer(Span<double> controls, double length)
    {
        this.length = length;
        Array.Clear(work, 0, w);
        sweep.Forward(controls, this);
    }

    /// <summary>Corrects the controls at the end of a stage, from the compartments at its start.</summary>
    public void Correct(int k, double* states, double* controls)
    {
        Stage stage = mesh.Stages[k];
        if (stage.Kind == StageKind.Hold)
        {
            Dense.Copy(controls + (k * m), controls + ((k + 1) * m), m);
            return;
        }

        fixed (double* stray = work, allGains = gains)
        {
            for (int i = 0; i < n && k > 0; i++)
                stray[i] = states[i] - origins[(k * problem.Formulas.Inputs) + i] - (length * changes[(k * n) + i]);
            for (int j = 0, variable = (k + 1) * m; j < m; j++, variable++)
            {
                double level = controls[variable],
                    change = inversePivots[variable] == 0 ? 0 : -Dense.Dot(allGains + ((long)variable * w), stray, w);
                change = Math.Max(change, Math.Min(0, MostSteer * (problem.Bounds.Low(j) - level)));
                change = Math.Min(change, Math.Max(0, MostSteer * (problem.Bounds.High(j) - level)));
                controls[variable] += stray[size + j] = change;
            }

            Dense.Copy(stray + size, stray + n, m);
        }
    }

    /// <summary>result = the symmetric part of <paramref name="pulledBack"/>, plus <paramref name="half"/> and its transpose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Symmetrise(double* result, double* pulledBack, double* half, int size, int w)
    {
        Dense.AddScaled(pulledBack, half, 0.5, pulledBack, size * w);
        for (int i = 0; i < size; i++)
        {
            double* row = pulledBack + (i * w), column = pulledBack + i, to = result + (i * w), mirror = result + i;
            for (int j = 0; j <= i; j++, column += w, mirror += w)
                *mirror = to[j] = row[j] + *column;
        }
    }
}
