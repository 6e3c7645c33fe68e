using DrugControl.Input.Yaml;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Input.Sections;

internal static class CorrelationReader
{
    private const double LeastPivot = 1e-12;

    public static List<Correlation> Read(Node section, Model model, Scope scope)
    {
        var uncertain = model.Parameters.Where(p => p.Distribution is not null).Select(p => p.Name).ToHashSet();
        var correlations = new List<Correlation>();
        var pairs = new HashSet<(string, string)>();
        List<Node> items = section.AsList();
        foreach (Node item in items)
        {
            if (item.Items is not [Node first, Node second, Node third])
            {
                item.Fault("A correlation is a list of two parameters and a coefficient.", "Write correlations: [[beta, gamma, 0.5]].");
                continue;
            }

            double? coefficient = third.AsNumber();
            if (!(IsUncertain(first) & IsUncertain(second)) || coefficient is null)
                continue;
            if (first.Text == second.Text)
                second.Fault("A parameter cannot be correlated with itself.", "Name two different parameters.");
            else if (!pairs.Add((first.Text, second.Text)) || !pairs.Add((second.Text, first.Text)))
                item.Fault($"'{first.Text}' and '{second.Text}' already have a correlation.", "Remove one of the two.");
            else if (Math.Abs(coefficient.Value) >= 1)
                third.Fault("A correlation must be above -1 and below 1.", "For two values that move as one, use one parameter for both.");
            else
                correlations.Add(new Correlation(first.Text, second.Text, coefficient.Value));
        }

        if (correlations.Count == items.Count)
            CheckConsistent(section, correlations);
        return correlations;

        bool IsUncertain(Node name)
        {
            if (scope.Expect(name, NameKind.Parameter) && !uncertain.Contains(name.Text))
            {
                name.Fault(
                    $"'{name.Text}' has no distribution, so it cannot be correlated.", "Give it a range, or a distribution and an sd.");
            }

            return uncertain.Contains(name.Text);
        }
    }

    private static void CheckConsistent(Node section, List<Correlation> correlations)
    {
        var index = new Dictionary<string, int>();
        foreach (string name in correlations.SelectMany(c => new[] { c.First, c.Second }))
            index.TryAdd(name, index.Count);
        if (index.Count > InputLimits.CorrelatedParameters)
        {
            section.Fault(
                InputLimits.Exceeded("correlated parameters", index.Count, InputLimits.CorrelatedParameters),
                "Remove the weakest correlations.");
            return;
        }

        var matrix = new double[index.Count, index.Count];
        foreach ((string first, string second, double coefficient) in correlations)
            matrix[index[first], index[second]] = matrix[index[second], index[first]] = coefficient;
        if (new Cholesky(index.Count, (i, j) => i == j ? 1 : matrix[i, j], LeastPivot).FailedRow is { } row)
        {
            section.Fault(
                $"These correlations contradict each other: with '{index.Keys.ElementAt(row)}', their matrix is not positive definite.",
                "Weaken them, or add those that they imply: a pair that is not listed has a correlation of 0.");
        }
    }
}
