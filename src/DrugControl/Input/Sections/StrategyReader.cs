using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

internal static class StrategyReader
{
    private static readonly string[] Words = ["optimal", "planned"];

    public static List<Strategy> Read(
        Node? section, List<Programme> programmes, int? periods, Scope scope, Func<Node, Programme, double> readNumber)
    {
        var strategies = new List<Strategy>();
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (Entry entry in section.AsEntries(InputLimits.Strategies))
        {
            var settings = new Dictionary<string, Setting>();
            foreach (Entry setting in entry.Value.AsEntries().FindAll(s => scope.Expect(s.Key, NameKind.Control)))
                settings[setting.Name] =
                    ReadSetting(setting.Value, periods, node => readNumber(node, programmes.Find(p => p.Name == setting.Name)!));

            string name = entry.Name.Trim();
            if (name.Length == 0 || !names.Add(name))
                entry.Key.Fault("Each strategy needs a name of its own, that differs in more than letter case.", "Rename this one.");
            if (!name.Equals(Strategy.NoIntervention.Name, StringComparison.OrdinalIgnoreCase))
                strategies.Add(new Strategy(name, settings));
            else if (settings.Values.All(s => s.Kind == SettingKind.Given && s.Levels.All(level => level == 0)))
                strategies.Add(Strategy.NoIntervention);
            else
                entry.Key.Fault($"'{name}' is the name of the strategy with every control at 0.", "Give this one another name.");
        }

        return strategies;
    }

    public static string? ReadReference(Node node, Scenario scenario)
    {
        if (node.AsText()?.Trim() is not { } name)
            return null;
        Strategy?[] known = [Strategy.NoIntervention, Strategy.Commitments(scenario), .. scenario.Strategies];
        string[] names = [.. known.OfType<Strategy>().Select(strategy => strategy.Name).Distinct()];
        string? found = Array.Find(names, own => own.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (found is null)
            node.Fault($"The reference, {Wording.Quote(name)}, is not under 'strategies'.", Wording.Suggest(name, names, "strategies"));
        return found;
    }

    private static Setting ReadSetting(Node node, int? periods, Func<Node, double> readNumber)
    {
        if (node.Kind == NodeKind.List)
            return new Setting(SettingKind.Given, PeriodList.Read(node, periods, readNumber));
        if (node.Text.Length > 0 && node.Text.All(char.IsLetter))
            return node.AsChoice(Words) == 1 ? Setting.Planned : Setting.Optimal;
        return Setting.Constant(readNumber(node), periods ?? 1);
    }
}
