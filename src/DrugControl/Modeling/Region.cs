namespace DrugControl.Modeling;

/// <summary>A place with its own controls. <see cref="Values"/> holds the parameters and starting sizes that differ there.</summary>
internal sealed record Region(string Name, IReadOnlyDictionary<string, double> Values, double? MinBudget = null, double? MaxBudget = null);
