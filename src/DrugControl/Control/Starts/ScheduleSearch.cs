using DrugControl.Control.Sweeps;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Control.Starts;

/// <summary>
/// Finds a good schedule of a few levels on a transcription, without slopes, so that neither a flat start nor a tipping point stops
/// it. It is iterated local search (Lourenço, Martin and Stützle, 2003): coordinate descent, restarted from random changes.
/// </summary>
internal sealed class ScheduleSearch
{
    // Blocks are the scenario's periods, if it has from the least to the most of them.
    private const int LeastBlocks = 4, UsualBlocks = 8, MostBlocks = 40, MostLevels = 9;

    // The schedules tried at an effort of 1, and the most Runge-Kutta steps that each counts for.
    private const int Trials = 400, StepsOfTrial = 200;

    // Passing a limit by its whole scale costs this many times the objective's.
    private const double Penalty = 1e3;

    private readonly Transcription nlp;
    private readonly int blocks, controls;
    private readonly int[] cellOf;
    private readonly double[][] levels;
    private readonly double[] shares;
    private readonly SplitMix64 random = new(1);
    private readonly CancellationToken cancellation;
    private long trialsLeft;

    private ScheduleSearch(Transcription nlp, int effort, CancellationToken cancellation)
    {
        (this.nlp, this.cancellation, controls, shares) = (nlp, cancellation, nlp.Problem.Controls, new double[nlp.Slots.Length]);
        Scenario scenario = nlp.Problem.Scenario;
        bool byPeriod = scenario.Periods is >= LeastBlocks and <= MostBlocks || nlp.Problem.PerPeriod;
        blocks = byPeriod ? Math.Min(scenario.Periods, MostBlocks) : UsualBlocks;
        cellOf = new int[shares.Length];
        for (int i = 0; i < cellOf.Length; i++)
        {
            (_, int point, int j) = nlp.Locate(i);
            Stage stage = nlp.Mesh.Stages[nlp.Mesh.StageAt(point)];
            cellOf[i] = (j * blocks) + (int)(blocks * (stage.From + stage.To) / 2 / scenario.Horizon);
        }

        levels = [.. scenario.Programmes.Select(SharesOf)];
        trialsLeft = (long)effort * Trials * StepsOfTrial / Math.Max(StepsOfTrial, nlp.Mesh.Steps().Sum() * nlp.Problem.Places);
    }

    /// <summary>The transcription's variables for the best schedule found. Its steps must suit every level, and its scales be set.</summary>
    public static double[] Best(Transcription nlp, int effort, CancellationToken cancellation)
    {
        var search = new ScheduleSearch(nlp, effort, cancellation);
        (int[] choice, double merit) = search.Descend(search.Plain().MinBy(search.Merit)!);
        while (search.trialsLeft > 0 && effort > 1)
        {
            (int[] next, double nextMerit) = search.Descend(search.Shaken(choice));
            (choice, merit) = nextMerit <= merit ? (next, nextMerit) : (choice, merit);
        }

        search.Merit(choice);
        return search.shares;
    }

    /// <summary>The programme's own levels where they fill the working range, and else even ones.</summary>
    private double[] SharesOf(Programme programme, int j)
    {
        (double low, double high) = (nlp.Problem.Bounds.Low(j), nlp.Problem.Bounds.High(j));
        double[] own =
            [.. programme.Levels.Where(level => level >= low && level <= high).Select(level => high > low ? (level - low) / (high - low) : 0)];
        return own.Length is > 1 and <= MostLevels ? own : [0, 0.25, 0.5, 0.75, 1];
    }

    /// <summary>Every control at one level, throughout or for only the first or last few blocks.</summary>
    private IEnumerable<int[]> Plain()
    {
        int most = levels.Max(own => own.Length) - 1, stride = (blocks + UsualBlocks - 1) / UsualBlocks;
        yield return new int[controls * blocks];
        for (int level = most; level > 0; level -= Math.Max(1, most / 4))
        {
            for (int length = blocks; length > 0; length -= stride)
            {
                yield return Burst(0, length, level);
                if (length < blocks)
                    yield return Burst(blocks - length, blocks, level);
            }
        }

        int[] Burst(int from, int to, int level) => [.. Enumerable.Range(0, controls * blocks)
            .Select(cell => cell % blocks >= from && cell % blocks < to ? level * (levels[cell / blocks].Length - 1) / most : 0)];
    }

    private (int[] Choice, double Merit) Descend(int[] choice)
    {
        double merit = Merit(choice);
        for (bool improved = true; improved && trialsLeft > 0;)
        {
            double before = merit;
            for (int j = 0; j < controls; j++)
            {
                Try(j * blocks, blocks);
                for (int block = 0; block < blocks; block++)
                    Try((j * blocks) + block, 1);
            }

            improved = merit < before;
        }

        return (choice, merit);

        void Try(int first, int count)
        {
            for (int level = 0; level < levels[first / blocks].Length && trialsLeft > 0; level++)
            {
                if (!choice.AsSpan(first, count).ContainsAnyExcept(level))
                    continue;
                int[] trial = [.. choice];
                trial.AsSpan(first, count).Fill(level);
                double trialMerit = Merit(trial);
                (choice, merit) = trialMerit < merit ? (trial, trialMerit) : (choice, merit);
            }
        }
    }

    /// <summary>Gives a few runs of cells other levels, or exchanges them with others.</summary>
    private int[] Shaken(int[] choice)
    {
        int[] shaken = [.. choice];
        for (int changes = 1 + random.NextBelow(4); changes > 0; changes--)
        {
            int cell = random.NextBelow(shaken.Length), count = levels[cell / blocks].Length, row = cell - (cell % blocks);
            int other = row + random.NextBelow(blocks);
            if (random.NextBelow(2) == 0)
                (shaken[cell], shaken[other]) = (shaken[other], shaken[cell]);
            else
                shaken.AsSpan(cell, random.NextBelow(2) == 0 ? 1 : Math.Max(1, other - cell + 1)).Fill(random.NextBelow(count));
        }

        return shaken;
    }

    private double Merit(int[] choice)
    {
        cancellation.ThrowIfCancellationRequested();
        trialsLeft--;
        for (int i = 0; i < shares.Length; i++)
            shares[i] = levels[cellOf[i] / blocks][choice[cellOf[i]]];
        nlp.SetVariables(shares);
        return nlp.Evaluate() ? nlp.Objective + (Penalty * nlp.Breach()) : double.PositiveInfinity;
    }
}
