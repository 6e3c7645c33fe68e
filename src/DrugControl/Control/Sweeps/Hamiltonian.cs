using DrugControl.Numerics;

namespace DrugControl.Control.Sweeps;

/// <summary>One place's Hamiltonian as a function of the controls at a point, with the states and costates of its last sweep.</summary>
internal sealed class Hamiltonian
{
    private const int ScanSteps = 4, MostHalvings = 12;

    // A fall below this share of the Hamiltonian is rounding in the sum of its terms.
    private const double LeastFall = 1e-11;

    private readonly Transcription nlp;
    private readonly ObjectiveWeights aim;
    private readonly ControlFormulas formulas;
    private readonly PlaceSweep sweep;
    private readonly double[] inputs, running, pointwise, outputs, slopes, values;
    private readonly int place, n, m, weights;
    private readonly double[] termSlopes, levelsAtPoint;
    private double termsAtPoint;
    private bool hasConstraints;

    public Hamiltonian(Transcription nlp, int place, ObjectiveWeights? aim = null)
    {
        (this.place, this.aim) = (place, aim ?? nlp.Problem.Weights);
        (this.nlp, formulas, sweep) = (nlp, nlp.Problem.Formulas, nlp.Sweeps[place]);
        (n, m, weights) = (formulas.States, formulas.Controls, formulas.ParameterCount);
        (running, pointwise) = ([.. sweep.Stepper.Parameters], [.. sweep.Stepper.Parameters]);
        (inputs, outputs, slopes) = (new double[formulas.Inputs], new double[n + (2 * m)], new double[n + (2 * m)]);
        (Tilt, termSlopes, levelsAtPoint) = (new double[m], new double[m], new double[m]);
        values = new double[Math.Max(formulas.Running.Count, formulas.Pointwise.Count)];
    }

    /// <summary>The controls at which it is evaluated.</summary>
    public Span<double> Controls => inputs.AsSpan(n, m);

    /// <summary>A slope to take away, for each control.</summary>
    public double[] Tilt { get; }

    /// <summary>Goes to a point, as seen from the stage before it or the one after.</summary>
    public void MoveTo(int point, int stage)
    {
        int integrals = formulas.Burden;
        Stage within = nlp.Mesh.Stages[nlp.Mesh.Stages[stage].Kind == StageKind.Jump ? stage + 1 : stage];
        running[formulas.StepParameter] = within.Length / within.Steps;
        double discount = nlp.Problem.Scenario.DiscountFactor(nlp.Mesh.Time(point));
        Array.Copy(sweep.Points, point * inputs.Length, inputs, 0, inputs.Length);
        Array.Copy(sweep.Costates, point * integrals, running, weights, n);
        Array.Copy(sweep.Costates, ((stage + 1) * integrals) + n, running, weights + n, integrals - n);
        running[weights + formulas.Spend] += discount * aim.Cost;
        (running[weights + formulas.Burden], running[weights + formulas.OtherCost]) = (discount * aim.Burden, discount * aim.Cost);

        pointwise.AsSpan(weights).Clear();
        hasConstraints = false;
        for (int t = sweep.TermStarts[point]; t < sweep.TermStarts[point + 1]; t++)
        {
            Term term = sweep.Terms[t];
            if (!nlp.RowLimits[term.Row].IsPath)
                continue;
            double density = nlp.Multipliers[term.Row] / (nlp.Mesh.Weights[point] * nlp.Problem.Scenario.Horizon);
            pointwise[weights + term.Source] += term.Factor * density;
            hasConstraints = true;
        }

        if (!hasConstraints)
            return;
        CentreCostates(point);
        termsAtPoint = Weighted(formulas.Pointwise, pointwise);
        Array.Copy(outputs, n, termSlopes, 0, m);
        Controls.CopyTo(levelsAtPoint);
    }

    public double Value()
    {
        double value = Weighted(formulas.Running, running) + (hasConstraints ? ConstraintTerms() : 0);
        for (int j = 0; j < m; j++)
            value -= Tilt[j] * inputs[n + j];
        return value;
    }

    /// <summary>
    /// Moves each control in turn to the minimum of its parabola, within its bounds, and returns how far the Hamiltonian fell.
    /// A move that does not pay is halved until it does.
    /// </summary>
    public double Descend(int period)
    {
        FindSlopes();
        double start = Value(), best = start;
        for (int j = 0; j < m; j++)
        {
            double level = inputs[n + j], slope = slopes[n + j], bend = slopes[n + m + j];
            double low = nlp.Problem.Low(place, period, j), high = nlp.Problem.High(place, period, j);
            double move = (bend > 0 ? Math.Clamp(level - (slope / bend), low, high) : slope > 0 ? low : slope < 0 ? high : level) - level;
            for (int attempt = 0; attempt < MostHalvings && Math.Abs(move) > Rounding.Relative * (high - low) && high > low; attempt++,
                move /= 2)
            {
                inputs[n + j] = nlp.Problem.OffRoots(j, level + move);
                double value = Value();
                if (value <= best)
                {
                    best = value;
                    break;
                }

                inputs[n + j] = level;
            }
        }

        return start - best;
    }

    /// <summary>The level of one control, among a few across its range, at which the Hamiltonian is lowest, and below its tangent too.</summary>
    public (int Control, double Level, double Fall) LowestDip(int period)
    {
        FindSlopes();
        double here = Value();
        (int Control, double Level, double Fall) best = default;
        for (int j = 0; j < m; j++)
        {
            double level = inputs[n + j], low = nlp.Problem.Low(place, period, j), high = nlp.Problem.High(place, period, j);
            for (int i = 0; i <= ScanSteps && high > low; i++)
            {
                double other = inputs[n + j] = nlp.Problem.OffRoots(j, low + ((high - low) * i / ScanSteps));
                double fall = here + Math.Min(0, slopes[n + j] * (other - level)) - Value();
                if (fall > Math.Max(best.Fall, LeastFall * Math.Abs(here)))
                    best = (j, other, fall);
            }

            inputs[n + j] = level;
        }

        return best;
    }

    /// <summary>The second derivative by one control.</summary>
    public double Bend(int control)
    {
        FindSlopes();
        return slopes[n + m + control];
    }

    private void FindSlopes()
    {
        formulas.Running.Slopes.Evaluate(inputs, running, slopes);
        for (int j = 0; j < m; j++)
            slopes[n + j] -= Tilt[j];
        if (!hasConstraints)
            return;
        formulas.Pointwise.Slopes.Evaluate(inputs, pointwise, outputs);
        for (int j = 0; j < m; j++)
        {
            slopes[n + j] += outputs[n + j];
            slopes[n + m + j] += Math.Max(0, outputs[n + m + j]);
        }
    }

    // Never below their tangent at the point. A concave constraint such as sqrt(u) <= 5 would otherwise reward levels for
    // which its multiplier is no price.
    private double ConstraintTerms()
    {
        double tangent = termsAtPoint;
        for (int j = 0; j < m; j++)
            tangent += termSlopes[j] * (inputs[n + j] - levelsAtPoint[j]);
        return double.MaxNumber(tangent, Weighted(formulas.Pointwise, pointwise));
    }

    // A point's multiplier stands for the time on both sides of it, but the costates on arrival have felt all of it.
    private void CentreCostates(int point)
    {
        formulas.Pointwise.Slopes.Evaluate(inputs, pointwise, outputs);
        double before = nlp.Mesh.Stages[point - 1].Length / 2;
        for (int i = 0; i < n; i++)
            running[weights + i] -= before * outputs[i];
    }

    private double Weighted(SmoothFunctions functions, double[] parameters)
    {
        functions.Values.Evaluate(inputs, parameters, values);
        double sum = 0;
        for (int i = 0; i < functions.Count; i++)
            sum += parameters[weights + i] * values[i];
        return sum;
    }
}
