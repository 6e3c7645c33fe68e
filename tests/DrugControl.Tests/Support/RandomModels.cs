using System.Globalization;
using System.Text;
using CsCheck;
using DrugControl.Expressions;

namespace DrugControl.Tests.Support;

/// <summary>Random formulas and scenarios for property tests.</summary>
internal static class RandomModels
{
    /// <summary>Multiplies the number of cases in the long-running properties.</summary>
    public static readonly int Scale = int.Parse(Environment.GetEnvironmentVariable("DRUGCONTROL_FUZZ") ?? "1", CultureInfo.InvariantCulture);

    public static readonly string[] Names = ["x", "y", "z"];

    /// <summary>A formula of <see cref="Names"/> that uses every operation, and is defined everywhere.</summary>
    public static Expr Formula(Random random, int depth)
    {
        if (depth == 0)
            return random.Next(4) == 0 ? 0.5 + random.NextDouble() : Expr.Symbol(Names[random.Next(Names.Length)]);

        Expr a = Formula(random, depth - 1), b = Formula(random, random.Next(depth)), positive = 1 + (b * b);
        return random.Next(16) switch
        {
            0 => a + b,
            1 => a - b,
            2 => a * b,
            3 => a / positive,
            4 => Expr.Apply(Op.Power, positive, Expr.Apply(Op.Tanh, a)),
            5 => a * Expr.Apply(Op.Power, positive, random.Next(-3, 3)),
            6 => Expr.Apply(Op.Min, a, b + 0.123),
            7 => Expr.Apply(Op.Max, a, b + 0.123),
            8 => -a,
            9 => Expr.Apply(Op.Exp, Expr.Apply(Op.Sin, a)),
            10 => a * Expr.Apply(Op.Log, positive),
            11 => a * Expr.Apply(Op.Sqrt, positive),
            12 => Expr.Apply(Op.Sin, a),
            13 => Expr.Apply(Op.Cos, a),
            14 => Expr.Apply(Op.Tanh, a),
            _ => Expr.Apply(Op.Abs, a - 0.321),
        };
    }

    /// <summary>A closed population with random linear, contact and saturating flows, two controls, and a limit of every kind.</summary>
    public static string ClosedScenario(Random random)
    {
        int count = random.Next(2, 7);
        var text = new StringBuilder("format: 1\nmodel:\n  compartments:\n");
        for (int i = 0; i < count; i++)
            text.Append(CultureInfo.InvariantCulture, $"    X{i}: {random.Next(10, 1000)}\n");
        text.Append("  controls: {u: {}, v: {}}\n  define:\n    population: ");
        text.AppendJoin(" + ", Enumerable.Range(0, count).Select(i => $"X{i}")).Append("\n  flows:\n");
        for (int f = 0; f < 2 * count; f++)
        {
            int from = f % count, to = (from + random.Next(1, count)) % count;
            string[] shapes = ["1", $"X{to} / population", "(1 - 0.8 * u)", $"(1 + v * 200 / (200 + X{from}))", "(1 + 0.5 * u * sin(t))"];
            text.Append(CultureInfo.InvariantCulture,
                $"    f{f}: X{from} -> X{to}; {0.1 + random.NextDouble():F3} * {shapes[random.Next(5)]} * X{from}\n");
        }

        return text + """
            horizon: 3
            periods: 3
            follow_up: 1
            discount: 0.05
            controls:
              u: {cost: 40 * u^2 + 0.1 * u * X0, max_spend: 60}
              v: {cost: -30 * log(1 - 0.9 * v)}
            objective: {burden: X0 + X1^2 / 900, final_burden: X0 * X1 / 500, other_cost: 0.1 * X1, value: 2}
            budget: {total: 150, per_period: 70}
            constraints:
              always: [v * X1 <= 400]
              at_end: [X0 * X0 <= 9 * population^2]
              total: [u * X0 <= 900]
            """;
    }

    /// <summary>Checks a property for seeded random sources; a failure names the seed.</summary>
    public static void ForAll(int cases, Action<Random> property)
    {
        var seeds = new PCG(1, 2026);
        for (int i = 0; i < cases; i++)
        {
            int seed = Gen.Int.Generate(seeds, null, out _);
            Exception failure = Record.Exception(() => property(new Random(seed)));
            Assert.True(failure is null, $"Seed {seed}: {failure}");
        }
    }
}
