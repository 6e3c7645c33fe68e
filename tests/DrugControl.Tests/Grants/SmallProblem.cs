using DrugControl.Input;
using DrugControl.Modeling;
using static System.FormattableString;

namespace DrugControl.Tests.Grants;

/// <summary>
/// A random problem of two programmes over three years, with a second implementation of its dynamics and rules that shares no code
/// with the product, and few enough tables of grants to try them all.
/// </summary>
internal sealed class SmallProblem
{
    private const int Periods = 3, Step = 100, Most = 6;

    private readonly double onset, value, change, total, each;
    private readonly double[] effect, linear, square, setup, least;
    private readonly int[] minRun;
    private readonly int?[] committed;
    private readonly int maxActive;
    private readonly bool isUnbroken, carriesOver;
    private readonly double? target, floor;

    /// <summary>With <paramref name="isPinned"/>, the first programme has a commitment after a year that is left to the plan.</summary>
    public SmallProblem(int seed, bool isPinned = false)
    {
        var random = new Random(seed);
        double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 2);
        double[] Two(Func<double> draw) => [draw(), draw()];
        (onset, value, change) = (Between(0, 0.5), Between(5, 60), random.Next(3) * 0.25);
        (effect, linear, square) = (Two(() => Between(0.2, 0.9)), Two(() => Between(0.1, 5)), Two(() => random.Next(3) * 300));
        (setup, least) = (Two(() => random.Next(4) == 0 ? 130 : 0), Two(() => random.Next(4) == 0 ? 250 : 0));
        (minRun, maxActive) = ([1 + random.Next(2), 1], random.Next(4) == 0 ? 1 : 2);
        (isUnbroken, carriesOver, each, total) =
            (random.Next(3) > 0, random.Next(2) == 0, 100 * random.Next(2, 7), 100 * random.Next(4, Most + 1));
        total = carriesOver ? total : 1500;
        committed = [random.Next(4) == 0 ? 150 : null, null, null];
        floor = random.Next(5) == 0 ? 200 : null;
        target = random.Next(4) == 0 ? Math.Round(100 * Math.Exp(3 * onset) * Between(0.3, 0.9)) : null;
        if (isPinned)
            committed[committed[0] is null ? random.Next(1, Periods) : 2] = 50 * random.Next(5);
    }

    public Scenario Scenario => ScenarioFile.Parse(Invariant($$"""
        format: 1
        model:
          compartments: { U: 100 }
          controls: { a: {}, b: {} }
          flows:
            onset: -> U; {{onset}} * U
            quit: U -> ; ({{effect[0]}} * a + {{effect[1]}} * b) * U
        horizon: 3
        periods: 3
        follow_up: 1
        controls:
          a: { {{Terms(0, "a")}}, fixed: [{{string.Join(", ", committed.Select(own => own is null ? "planned" : Invariant($"{own}")))}}] }
          b: { {{Terms(1, "b")}}{{(floor is null ? "" : Invariant($", min_spend: {floor}"))}} }
        max_active: {{maxActive}}
        objective: { burden: U, value: {{value}} }
        budget: { total: {{total}}, per_period: {{each}}, carry_over: {{carriesOver}} }
        grants: { step: {{Step}}, max_change: {{change}}, unbroken: {{isUnbroken}} }
        {{(target is null ? "" : Invariant($"constraints: {{at_end: [U <= {target}]}}"))}}
        """));

    public double Idle => Simulate([new double[Periods], new double[Periods]]).Objective;

    /// <summary>Null if no table keeps the rules and limits.</summary>
    public double? Best()
    {
        double[][] rows = [.. Enumerable.Range(0, 343).Select(i => new double[] { Step * (i % 7), Step * (i / 7 % 7), Step * (i / 49) })];
        double[][] firsts =
            [.. rows.Where(row => row.Zip(committed).All(cell => cell.Second is null || cell.First == 0))
            .Select(row => row.Zip(committed, (amount, given) => given ?? amount).ToArray())];
        return firsts.Where(row => KeepsRules(0, row)).SelectMany(a => rows.Where(row => KeepsRules(1, row)).Select(b => new[] { a, b }))
            .Where(KeepsBudgets).Min(Objective);
    }

    /// <summary>Null for a table that breaks a rule or a limit.</summary>
    public double? Objective(double[][] table) =>
        KeepsRules(0, table[0]) && KeepsRules(1, table[1]) && KeepsBudgets(table)
            && Simulate(table) is var run && !(run.End > target) ? run.Objective : null;

    private string Terms(int j, string name) =>
        Invariant($"cost: {linear[j]} * {name} * U + {square[j]} * {name}^2, ")
        + Invariant($"setup_cost: {setup[j]}, min_grant: {least[j]}, min_run: {minRun[j]}");

    private double Setup(int j, double[] row, int k) => row[k] > 0 && (k == 0 || row[k - 1] == 0) ? setup[j] : 0;

    private bool KeepsRules(int j, double[] row)
    {
        string funded = string.Concat(row.Select(amount => amount > 0 ? '1' : '0'));
        return Enumerable.Range(0, Periods).All(k => j == 0 && committed[k] is { } given ? row[k] == given : IsAllowed(k))
            && !(j == 1 && row.Sum() + Enumerable.Range(0, Periods).Sum(k => Setup(j, row, k)) < floor);

        bool IsAllowed(int k)
        {
            (double now, double last, string past) = (row[k], k == 0 ? 0 : row[k - 1], "0" + funded[..(k + 1)]);
            return (now == 0 || (now >= least[j] && now % Step == 0))
                && !(isUnbroken && past == "0101") && !(minRun[j] == 2 && past.EndsWith("010", StringComparison.Ordinal))
                && (now * last == 0 || Math.Max(now, last) <= ((1 + change) * Math.Min(now, last)) + Step);
        }
    }

    private bool KeepsBudgets(double[][] table)
    {
        double[] spend =
            [.. Enumerable.Range(0, Periods).Select(k => table[0][k] + table[1][k] + Setup(0, table[0], k) + Setup(1, table[1], k))];
        return spend.Sum() <= total && Enumerable.Range(0, Periods).All(k => table.Count(row => row[k] > 0) <= maxActive
            && (carriesOver ? spend[..(k + 1)].Sum() <= each * (k + 1) : spend[k] <= each));
    }

    // The midpoint rule, with each level from the quadratic formula.
    private (double Objective, double End) Simulate(double[][] table)
    {
        const int Steps = 100;
        (double u, double objective, double end) = (100, 0, 0);
        for (int k = 0; k <= Periods; k++)
        {
            double[] money = k < Periods ? [table[0][k], table[1][k]] : [0, 0];
            objective += k < Periods ? Setup(0, table[0], k) + Setup(1, table[1], k) : 0;
            for (int i = 0; i < Steps; i++)
            {
                double middle = u + (Rates(u, money).Growth / (2 * Steps));
                (double growth, double cost) = Rates(middle, money);
                (u, objective) = (u + (growth / Steps), objective + (((value * middle) + cost) / Steps));
            }

            end = k == Periods - 1 ? u : end;
        }

        return (objective, end);
    }

    private (double Growth, double Cost) Rates(double u, double[] money)
    {
        (double growth, double cost) = (onset * u, 0);
        for (int j = 0; j < 2; j++)
        {
            (double a, double b) = (square[j], linear[j] * u);
            double level = Math.Min(1, a == 0 ? money[j] / b : (Math.Sqrt((b * b) + (4 * a * money[j])) - b) / (2 * a));
            (growth, cost) = (growth - (effect[j] * level * u), cost + (b * level) + (a * level * level));
        }

        return (growth, cost);
    }
}
