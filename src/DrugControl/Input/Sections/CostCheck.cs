using DrugControl.Expressions;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Checks that a grant settles each programme's level: its cost must rise with that level, in every region.</summary>
internal sealed class CostCheck
{
    private const int LevelsTried = 32, TimesTried = 8, MostPasses = 64;

    // A compartment that starts empty is tried with this share of all the people, since it may fill.
    private const double FirstArrivals = 1e-3;

    // Shares of a cost: a fall that is only rounding, and how nearly costs that depend on each other must come to their grants.
    private const double Rounding = 1e-12, Settled = 1e-9;

    private readonly Scenario scenario;
    private readonly Node root;
    private readonly string[] names;
    private readonly Kernel<double> kernel;
    private readonly int n, m;

    private CostCheck(Scenario scenario, Node root)
    {
        (this.scenario, this.root, n, m) = (scenario, root, scenario.Model.StateNames.Count, scenario.Programmes.Count);
        names = [.. scenario.Model.StateNames, .. scenario.ControlNames, Expr.TimeName];
        kernel = Kernel.Compile([.. scenario.Programmes.Select(p => scenario.Model.Expand(p.Cost))], names, scenario.Model.ParameterNames);
    }

    /// <summary>For a scenario that is otherwise sound. Returns it with as many passes as its levels need.</summary>
    public static Scenario Run(Scenario scenario, Node root)
    {
        if (scenario.Programmes.Count == 0)
            return scenario;
        var check = new CostCheck(scenario, root);
        IReadOnlyList<Place> places = Place.AllOf(scenario);
        bool[] rises =
            [.. Enumerable.Range(0, check.m).Select(j => scenario.Programmes[j].Max <= 0 || places.All(place => check.Rises(j, place)))];
        return rises.Contains(false) || !new GrantLevels(scenario).IsCircular ? scenario : check.WithEnoughPasses(places[0]);
    }

    private double[] InputsAt(Place place)
    {
        double arrivals = FirstArrivals * Math.Max(1, place.Initial.Sum(Math.Abs));
        return [.. place.Initial.Select(size => size == 0 ? arrivals : size), .. new double[m], scenario.StartTime];
    }

    private bool Rises(int j, Place place)
    {
        Programme programme = scenario.Programmes[j];
        double[] inputs = InputsAt(place), costs = new double[m];
        string where = place.Name.Length == 0 ? "" : $" in {Wording.Quote(place.Name)}";
        bool hasRisen = false;
        for (int trial = 0; trial < TimesTried; trial++)
        {
            // The others are by turns off and at half their range.
            inputs[^1] = scenario.StartTime + (scenario.Horizon * trial / TimesTried);
            for (int other = 0; other < m; other++)
                inputs[n + other] = trial % 2 * scenario.Programmes[other].Max / 2;
            double before = double.NaN;
            for (int i = 0; i <= LevelsTried; i++)
            {
                inputs[n + j] = programme.Max * i / LevelsTried;
                kernel.Evaluate(inputs, place.Parameters, costs);
                if (costs[j] < before - (Rounding * Math.Abs(before)) || !(costs[j] >= 0 && double.IsFinite(costs[j])))
                {
                    string what = !double.IsFinite(costs[j]) ? "is not a finite number"
                        : costs[j] < before ? "falls as its level rises,"
                        : "is negative";
                    return Refuse(programme, $"{what} at a level of {Numbers.Text(inputs[n + j])}{where}",
                        "Lower its 'max', or move savings to 'other_cost'");
                }

                (hasRisen, before) = (hasRisen || costs[j] > before, costs[j]);
            }
        }

        return hasRisen || Refuse(
            programme, $"does not rise with its level{where}", $"Give it a cost such as 1000 * {programme.Name}, or leave it out with 'max: 0'");
    }

    private bool Refuse(Programme programme, string fault, string mend)
    {
        Node? entry = root["controls"]?[programme.Name];
        (entry?["cost"] ?? entry ?? root["grants"]!).Fault(
            $"The cost of '{programme.Name}' {fault}, so a grant does not say at what level it runs.", $"{mend}; or remove 'grants'.");
        return false;
    }

    /// <summary>Twice as many as recover known levels from their costs, for states that the trials did not visit.</summary>
    private Scenario WithEnoughPasses(Place place)
    {
        for (int passes = 4; passes <= MostPasses; passes *= 2)
        {
            if (Recovers(new GrantLevels(scenario with { Grants = scenario.Grants! with { Passes = passes, Inflation = 0 } }), place))
                return scenario with { Grants = scenario.Grants with { Passes = Math.Min(2 * passes, passes + (MostPasses / 4)) } };
        }

        root["grants"]!.Fault(
            "The programmes' costs depend so much on each other's levels that their grants do not settle those levels.",
            "Let each cost depend mainly on its own level; or remove 'grants'.");
        return scenario;
    }

    private bool Recovers(GrantLevels grants, Place place)
    {
        Kernel<double> levels = Kernel.Compile([.. scenario.Programmes.Select(grants.LevelOf)], names, scenario.Model.ParameterNames);
        double[] inputs = InputsAt(place), wanted = new double[m], found = new double[m], costs = new double[m];
        return Array.TrueForAll([0.1, 0.5, 0.95], share =>
        {
            scenario.Programmes.Select(p => share * Math.Max(0, p.Max)).ToArray().CopyTo(inputs, n);
            kernel.Evaluate(inputs, place.Parameters, wanted);
            Array.ConvertAll(wanted, cost => cost * scenario.PeriodStart(1)).CopyTo(inputs, n);
            levels.Evaluate(inputs, place.Parameters, found);
            found.CopyTo(inputs, n);
            kernel.Evaluate(inputs, place.Parameters, costs);
            return costs.Zip(wanted).All(pair => Math.Abs(pair.First - pair.Second) <= Settled * pair.Second);
        });
    }
}
