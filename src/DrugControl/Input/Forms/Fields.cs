namespace DrugControl.Input.Forms;

/// <summary>The names of a form's fields. Every value is text, as it was typed.</summary>
internal static class Fields
{
    public const string Name = "name", Population = "population", Deaths = "deaths", DeathsFrom = "deaths_from", Source = "source";
    public const string Start = "start_year", Years = "years", Budget = "budget", Timing = "timing", Inflation = "inflation";
    public const string Steady = "steady", Aim = "aim";

    /// <summary>These stand for a whole group of fields, in a fault that is about no one of them.</summary>
    public const string Programmes = "programmes", Pins = "pins", Proposal = "proposal";

    /// <summary>The values of a switch.</summary>
    public const string Yes = "yes", No = "no";

    /// <summary>The values of <see cref="Aim"/>: the model's own objective, or deaths alone.</summary>
    public const string ModelAim = "model", DeathsAim = "deaths";

    public static string Figure(string name) => $"figure.{name}";

    public static string On(string programme) => $"on.{programme}";

    public static string Price(string programme) => $"price.{programme}";

    public static string Capacity(string programme) => $"capacity.{programme}";

    /// <summary>A cell of <see cref="Pins"/> or of <see cref="Proposal"/>.</summary>
    public static string Cell(string table, string programme, int period) => FormattableString.Invariant($"{table}.{programme}.{period}");
}

/// <summary>A fault or a warning. <see cref="Field"/> is empty where it is about no field.</summary>
internal sealed record FieldNote(string Field, string Text);

/// <summary>A form cannot be made into a scenario as it stands.</summary>
internal sealed class FormException(IReadOnlyList<FieldNote> faults) : Exception(string.Join('\n', faults))
{
    public IReadOnlyList<FieldNote> Faults => faults;
}
