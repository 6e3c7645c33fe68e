using DrugControl.Control.Sweeps;

namespace DrugControl.Control.Solvers;

/// <summary>
/// Pontryagin asks for the Hamiltonian's least value, not a dip in it. Where it is not convex in a control, as with economies of
/// scale, Newton steps can settle in the wrong dip; this moves such controls across, and keeps the result if it is better.
/// </summary>
internal static class GlobalHamiltonianCheck
{
    private const int MostTries = 16;

    /// <summary>Returns what switches still promise, in multiples of the problem's scale. The solver is left at a converged answer.</summary>
    public static double Apply(MeshSolver solver, double allowed)
    {
        List<Switch> switches = Find(solver.Nlp);
        for (int count = switches.Count, tries = 0; tries < MostTries && switches.Take(count).Sum(move => move.Gain) > allowed; tries++)
        {
            MeshSolver.Snapshot before = solver.Save();
            double objective = solver.Nlp.Objective;
            foreach (Switch move in switches.Take(count))
                solver.Nlp.Controls[move.Slot] = move.Level;
            solver.Expect(10 * allowed);
            if (solver.Solve() && !solver.IsBreached && solver.Nlp.Objective < objective - (0.1 * allowed))
            {
                switches = Find(solver.Nlp);
                count = switches.Count;
            }
            else
            {
                solver.Restore(before);
                count /= 2;
            }
        }

        return switches.Sum(move => move.Gain);
    }

    /// <summary>The most promising for their length of time come first.</summary>
    private static List<Switch> Find(Transcription nlp)
    {
        var switches = new List<Switch>();
        int m = nlp.Problem.Controls;
        nlp.SweepBack(nlp.Problem.Weights);
        for (int place = 0; place < nlp.Sweeps.Length; place++)
        {
            var hamiltonian = new Hamiltonian(nlp, place);
            for (int point = 1; point <= nlp.Mesh.HorizonPoint; point++)
            {
                int stage = nlp.Mesh.StageAt(point);
                hamiltonian.MoveTo(point, stage);
                if (hamiltonian.LowestDip(nlp.Mesh.Stages[stage].Period) is { Fall: > 0 } dip)
                {
                    int slot = (((place * nlp.Mesh.Points) + point) * m) + dip.Control;
                    switches.Add(new Switch(slot, dip.Level, dip.Fall, dip.Fall * nlp.Mesh.Weights[point] * nlp.Problem.Scenario.Horizon));
                }
            }
        }

        switches.Sort((a, b) => a.Fall != b.Fall ? b.Fall.CompareTo(a.Fall) : a.Slot.CompareTo(b.Slot));
        return switches;
    }

    private sealed record Switch(int Slot, double Level, double Fall, double Gain);
}
