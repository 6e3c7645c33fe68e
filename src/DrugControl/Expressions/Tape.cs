namespace DrugControl.Expressions;

/// <summary>
/// One step of a <see cref="Tape"/>. Operands are positions of earlier steps, or -1. A symbol reads element
/// <see cref="B"/> of the inputs (<see cref="A"/> is 0) or of the parameters (1).
/// </summary>
internal sealed record Instruction(Op Op, int A, int B, double Value = 0, TimeSeries? Series = null)
{
    public bool IsLeaf => Op is Op.Constant or Op.Symbol;

    public int[] Operands => IsLeaf ? [] : B < 0 ? [A] : [A, B];
}

/// <summary>Expressions flattened to straight-line steps, with each repeated subexpression computed once.</summary>
internal sealed class Tape : IEquatable<Tape>
{
    private const int LargestUnrolledPower = 8;

    // In additions: what a power, an exponential or a logarithm costs, and what hoisting must save beyond comparing the parameters.
    private const int FunctionCost = 30, LeastSaved = 60;

    private readonly Dictionary<Instruction, int> positions = [];

    public Tape(IReadOnlyList<Expr> outputs, IReadOnlyList<string> inputs, IReadOnlyList<string> parameters)
    {
        var symbols = new Dictionary<string, Instruction>();
        for (int i = 0; i < parameters.Count; i++)
            symbols[parameters[i]] = new(Op.Symbol, 1, i);
        for (int i = 0; i < inputs.Count; i++)
            symbols[inputs[i]] = new(Op.Symbol, 0, i);

        var stepOf = new Dictionary<Expr, int>();
        foreach (Expr node in ExprGraph.InOrder(outputs))
        {
            stepOf[node] = node.Op switch
            {
                Op.Constant => Add(new(Op.Constant, -1, -1, node.Value)),
                Op.Symbol => Add(symbols.GetValueOrDefault(node.Name)
                    ?? throw new ArgumentException($"'{node.Name}' is neither an input nor a parameter.", nameof(outputs))),
                Op.Lookup => Add(new(Op.Lookup, stepOf[node.Left!], -1, Series: node.Series)),
                Op.Either => Operation(Op.Add, stepOf[node.Left!], stepOf[node.Right!]),
                Op.Power when node.Right!.IsConstant && double.IsInteger(node.Right.Value)
                    && Math.Abs(node.Right.Value) <= LargestUnrolledPower => WholePower(stepOf[node.Left!], (int)node.Right.Value),
                _ => Operation(node.Op, stepOf[node.Left!], node.Right is null ? -1 : stepOf[node.Right]),
            };
        }

        Outputs = new int[outputs.Count];
        for (int i = 0; i < Outputs.Length; i++)
            Outputs[i] = stepOf[outputs[i]];
    }

    /// <summary>The steps of another tape that these outputs need, where some are replaced by leaves.</summary>
    private Tape(Tape source, int[] outputs, Dictionary<int, Instruction> leaves)
    {
        Instruction[] steps = [.. source.Steps.Select((step, i) => leaves.GetValueOrDefault(i, step))];
        bool[] isNeeded = new bool[steps.Length];
        Array.ForEach(outputs, output => isNeeded[output] = true);
        for (int i = steps.Length - 1; i >= 0; i--)
        {
            foreach (int operand in isNeeded[i] ? steps[i].Operands : [])
                isNeeded[operand] = true;
        }

        int[] moved = new int[steps.Length];
        foreach ((int i, Instruction step) in steps.Index().Where(step => isNeeded[step.Index]))
            moved[i] = Add(step.IsLeaf ? step : step with { A = moved[step.A], B = step.B < 0 ? -1 : moved[step.B] });
        Outputs = Array.ConvertAll(outputs, output => moved[output]);
    }

    public List<Instruction> Steps { get; } = [];

    /// <summary>The step that gives each output.</summary>
    public int[] Outputs { get; }

    /// <summary>
    /// Loop-invariant code motion: the steps that depend on parameters alone, and the rest, which reads their results as further
    /// parameters. Null where too little would be saved.
    /// </summary>
    public (Tape Invariants, Tape Body)? Hoisted(int parameterCount)
    {
        bool[] isInvariant = new bool[Steps.Count];
        int saved = 0;
        foreach ((int i, Instruction step) in Steps.Index())
        {
            isInvariant[i] = step.Op == Op.Symbol ? step.A == 1 : step.Op != Op.Lookup && Array.TrueForAll(step.Operands, at => isInvariant[at]);
            saved += !isInvariant[i] || step.IsLeaf ? 0 : step.Op is Op.Power or Op.Exp or Op.Log ? FunctionCost : 1;
        }

        if (saved < LeastSaved + parameterCount || Array.TrueForAll(Outputs, output => isInvariant[output]))
            return null;
        int[] results =
        [
            .. Steps.Where((_, i) => !isInvariant[i]).SelectMany(step => step.Operands).Concat(Outputs)
                .Where(at => isInvariant[at] && !Steps[at].IsLeaf).Distinct(),
        ];
        var leaves = results.Index().ToDictionary(result => result.Item, result => new Instruction(Op.Symbol, 1, parameterCount + result.Index));
        return (new Tape(this, results, []), new Tape(this, Outputs, leaves));
    }

    public bool Equals(Tape? other) =>
        other is not null && Outputs.AsSpan().SequenceEqual(other.Outputs) && Steps.SequenceEqual(other.Steps);

    public override bool Equals(object? obj) => Equals(obj as Tape);

    public override int GetHashCode() => (Steps.Count * 7919) + Outputs.Length;

    private int WholePower(int operand, int power) => power switch
    {
        < 0 => Operation(Op.Divide, Add(new(Op.Constant, -1, -1, 1)), WholePower(operand, -power)),
        1 => operand,
        _ => Operation(Op.Multiply, WholePower(operand, power / 2), WholePower(operand, power - (power / 2))),
    };

    private int Operation(Op op, int a, int b) => Add(op is Op.Add or Op.Multiply && a > b ? new(op, b, a) : new(op, a, b));

    private int Add(Instruction step)
    {
        if (positions.TryAdd(step, Steps.Count))
            Steps.Add(step);
        return positions[step];
    }
}
