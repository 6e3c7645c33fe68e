using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Tests.Support;
using static DrugControl.Economics.StrategyStatus;

namespace DrugControl.Tests.Economics;

public class FrontierTests
{
    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(0.1, 0.7, 0)]
    [InlineData(1e9, 1e-6, 0)]
    [InlineData(0.1, 0.001, 163771.3)]
    public void Statuses_and_ICERs_match_the_definition_in_any_unit(double money, double effect, double offset)
    {
        foreach ((int Cost, int Effect)[] table in Tables())
        {
            Comparison result = StrategyComparer.CompareTable(table.Select((p, i) => ($"s{i}", offset + (money * p.Cost), effect * p.Effect)));
            StrategyStatus[] expected = [.. table.Select(p => ByDefinition(table, p))];
            Assert.Equal(expected, result.Strategies.Select(s => s.Status));
            foreach ((int i, (int Cost, int Effect) own) in table.Index())
            {
                (int Cost, int Effect)[] below = [.. table.Where((p, j) => expected[j] == StrategyStatus.Frontier && p.Effect < own.Effect)];
                if (expected[i] != StrategyStatus.Frontier || below.Length == 0)
                {
                    Assert.Null(result.Strategies[i].Icer);
                    continue;
                }

                (int cost, int less) = below.MaxBy(p => p.Effect);
                Near.Equal(money * (own.Cost - cost) / (effect * (own.Effect - less)), result.Strategies[i].Icer.Value, 1e-8);
            }
        }
    }

    [Fact]
    public void The_recommendation_and_its_ties_are_the_undominated_rows_of_best_net_benefit()
    {
        foreach (((int Cost, int Effect)[] table, int value) in Tables().Select((table, i) => (table, i % 5)))
        {
            Comparison result = StrategyComparer.CompareTable(table.Select((p, i) => ($"s{i}", 0.1 * p.Cost, 0.1 * p.Effect)), value);
            int best = table.Max(p => (value * p.Effect) - p.Cost);
            IEnumerable<string> expected = table.Index()
                .Where(p => (value * p.Item.Effect) - p.Item.Cost == best && ByDefinition(table, p.Item) != Dominated)
                .OrderBy(p => p.Item.Cost).Select(p => $"s{p.Index}");
            Assert.Equal(expected, result.Ties.Prepend(result.Recommended).Select(s => s.Name));
        }
    }

    [Fact]
    public void Several_in_a_row_are_extendedly_dominated_by_the_same_two()
    {
        Comparison result = StrategyComparer.CompareTable([("none", 0, 0), ("a", 10, 1), ("b", 25, 2), ("c", 45, 3), ("d", 50, 10)]);

        Assert.Equal(["none", "d"], result.Frontier.Select(s => s.Name));
        Assert.All(result.Strategies.Skip(1).Take(3), s => Assert.Equal("a mix of none and d achieves as much for less", s.Reason));
        Assert.Equal(5, result.Strategies[4].Icer);
        Assert.Null(result.Recommended);
    }

    [Fact]
    public void A_difference_within_the_error_makes_no_ICER()
    {
        Standing[] standings = DrugControl.Economics.Frontier.Of([new(0, 0, 0, 0), new(1e-4, 1e-12, 1e-3, 1e-9), new(100, 1, 0, 0)]);

        Assert.Equal(new Standing(StrategyStatus.Frontier, SameAs: 0), standings[1]);
        Assert.Equal(100, standings[2].Icer);
    }

    [Fact]
    public void Repeated_names_and_undefined_numbers_are_refused()
    {
        Assert.Contains("called 'a'", Assert.Throws<InputException>(() => StrategyComparer.CompareTable([("a", 1, 1), ("a", 2, 2)])).Message);
        Assert.Contains("finite", Assert.Throws<InputException>(() => StrategyComparer.CompareTable([("a", double.NaN, 1)])).Message);
        Assert.Contains("cannot be -1", Assert.Throws<InputException>(() => StrategyComparer.CompareTable([("a", 1, 1)], -1)).Message);
    }

    /// <summary>A small grid makes ties and straight lines common.</summary>
    private static IEnumerable<(int Cost, int Effect)[]> Tables()
    {
        var random = new Random(1);
        for (int i = 0; i < 2000; i++)
            yield return [.. Enumerable.Range(0, random.Next(1, 10)).Select(_ => (random.Next(-5, 6), random.Next(-4, 5)))];
    }

    /// <summary>In whole numbers. A point that is best for some value is best at 0 or at the slope between two points.</summary>
    private static StrategyStatus ByDefinition((int Cost, int Effect)[] table, (int Cost, int Effect) own)
    {
        if (table.Any(p => p.Cost <= own.Cost && p.Effect >= own.Effect && p != own))
            return Dominated;
        IEnumerable<(int Money, int Per)> values =
            from a in table from b in table where b.Effect > a.Effect && b.Cost >= a.Cost select (b.Cost - a.Cost, b.Effect - a.Effect);
        return values.Append((Money: 0, Per: 1)).Any(v => table.All(p => v.Money * (own.Effect - p.Effect) >= v.Per * (own.Cost - p.Cost)))
            ? StrategyStatus.Frontier
            : ExtendedlyDominated;
    }
}
