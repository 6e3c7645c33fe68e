using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Reads the terms of a scenario's grants.</summary>
internal static class GrantReader
{
    public static readonly string[] Keys = ["step", "max_change", "unbroken"];

    /// <summary>What lifts the limit on change.</summary>
    public const string NoLimit = "none";

    // A yearly rate above this is more likely a percentage with its sign left off.
    private const double MostPlainRate = 0.5;

    public static GrantTerms? Read(Node root)
    {
        Node? node = root["grants"];
        bool isFlag = node is { Kind: NodeKind.Scalar, IsEmpty: false };
        if (node is null || (isFlag && node.AsFlag() == false))
        {
            root["inflation"]?.Fault(
                "'inflation' applies to grants, and this scenario is planned in levels.", "Add 'grants: {}', or remove it.");
            return null;
        }

        node = isFlag ? null : node.WithKeys(Keys);
        return new GrantTerms
        {
            Step = (node?["step"]).AsPositive(),
            MaxChange = ReadChange(node?["max_change"]) ?? GrantTerms.UsualMaxChange,
            IsUnbroken = (node?["unbroken"]).AsFlag() ?? true,
            Inflation = ReadInflation(root),
        };
    }

    public static double? ReadChange(Node? node)
    {
        if (node?.Text.ToLowerInvariant() is NoLimit or ".inf" or "inf")
            return double.PositiveInfinity;
        double? share = node.AsNonNegative();
        if (share >= 5 && !node!.Text.Contains('%'))
            node.Warn($"With grants, 'max_change' is a share, so this is {Numbers.Percent(share.Value, 4)}. For a percentage, add %.");
        return share;
    }

    /// <summary>A programme's money for one period.</summary>
    public static double ReadAmount(Node node, Programme programme)
    {
        double amount = node.AsNonNegative() ?? 0;
        if (amount > 0 && amount <= programme.Max && programme.Max <= 1)
            node.Warn($"With grants, {node.Text} is an amount of money for '{programme.Name}', and not a level.");
        return amount;
    }

    private static double ReadInflation(Node root)
    {
        Node? node = root["inflation"];
        double rate = node.AsNumber() ?? 0;
        if (rate <= -1 || (rate > MostPlainRate && !node!.Text.Contains('%')))
            node!.Fault($"'inflation: {node.Text}' means {Numbers.Percent(rate, 4)} a year.", "For 3 per cent, write 3% or 0.03.");
        else if (rate != 0 && root["price_year"] is not null && root["start_year"] is null)
            node!.Fault("Prices cannot be carried on from 'price_year' without a 'start_year'.", "Add the year in which the funding starts.");
        return rate;
    }
}
