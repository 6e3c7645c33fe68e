using DrugControl.Expressions;

namespace DrugControl.Input.Sections;

/// <summary>Finds definitions and flows that depend on themselves, without recursion.</summary>
internal static class Cycles
{
    /// <summary>Reports each circle, and drops the formula that closes it, so that the rest can still be checked.</summary>
    public static void Break(Dictionary<string, Formula> formulas)
    {
        var done = new HashSet<string>();
        var nextUse = new Dictionary<string, int>();
        var path = new List<string>();
        foreach (string root in formulas.Keys.ToArray())
        {
            if (nextUse.TryAdd(root, 0))
                path.Add(root);
            while (path.Count > 0)
            {
                string name = path[^1];
                Formula formula = formulas[name];
                if (nextUse[name] >= formula.Names.Count)
                {
                    done.Add(name);
                    path.RemoveAt(path.Count - 1);
                    continue;
                }

                NameUse use = formula.Names[nextUse[name]++];
                if (!formulas.ContainsKey(use.Name) || done.Contains(use.Name))
                    continue;
                if (nextUse.TryAdd(use.Name, 0))
                {
                    path.Add(use.Name);
                    continue;
                }

                Report(formula, use, [name, .. path[path.IndexOf(use.Name)..]]);
                formulas[name] = formula with { Value = Formula.Unknown, Names = [] };
            }
        }
    }

    private static void Report(Formula formula, NameUse use, string[] circle) => formula.Node.Fault(
        $"'{circle[0]}' depends on itself, in a circle: "
            + $"{string.Join(" -> ", circle.Length > 12 ? [.. circle[..10], "...", circle[^1]] : circle)}.",
        "Write one of these in terms of compartments and parameters.",
        use.Offset);
}
