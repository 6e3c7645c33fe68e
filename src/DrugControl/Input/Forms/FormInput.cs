using System.Globalization;

namespace DrugControl.Input.Forms;

/// <summary>Reads what was typed in a form's fields, and notes each fault beside its field. A field that was not sent keeps its value.</summary>
internal sealed class FormInput(ScenarioForm form, IReadOnlyDictionary<string, string?> typed)
{
    private readonly List<FieldNote> faults = [];

    public string Text(string field) => (typed.GetValueOrDefault(field) ?? form.Values.GetValueOrDefault(field, "")).Trim();

    public bool IsOn(string field) => Text(field) != Fields.No;

    public void Fault(string field, string text) => faults.Add(new FieldNote(field, text));

    /// <exception cref="FormException">A fault has been noted.</exception>
    public void ThrowIfFaulty()
    {
        if (faults.Count > 0)
            throw new FormException([.. faults.DistinctBy(fault => fault.Field)]);
    }

    /// <summary>0 or more. Null if the field is empty or at fault.</summary>
    public double? Amount(string field, string example)
    {
        double? amount = Amounts.Parse(Text(field));
        if (amount is null && Text(field).Length > 0)
            Fault(field, $"{Wording.Quote(Text(field))} is not a number of 0 or more. Write it like {example}.");
        return amount;
    }

    /// <summary>Null if the field is empty or at fault. It may be empty unless something is <paramref name="needed"/>.</summary>
    public double? Positive(string field, string example, string? needed = null)
    {
        double? amount = Amount(field, example);
        if (amount == 0)
            Fault(field, $"This must be above 0. Write it like {example}.");
        else if (needed is not null && Text(field).Length == 0)
            Fault(field, $"Give {needed}, like {example}.");
        return amount > 0 ? amount : null;
    }

    public int? Whole(string field, int least, int most, string needed)
    {
        if (int.TryParse(Text(field), NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most)
            return number;
        Fault(field, FormattableString.Invariant($"Give {needed}, from {least} to {most}."));
        return null;
    }

    /// <summary>The number of per cent, whether or not its sign was typed.</summary>
    public double? Percent(string field, double least, double most, string example)
    {
        if (double.TryParse(Text(field).TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number >= least && number <= most)
            return number;
        Fault(field, FormattableString.Invariant($"Give a percentage from {least} to {most}, like {example}."));
        return null;
    }
}
