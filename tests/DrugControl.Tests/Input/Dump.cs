using System.Collections;
using System.Globalization;
using System.Reflection;
using DrugControl.Expressions;

namespace DrugControl.Tests.Input;

/// <summary>Writes out every property of a scenario by reflection, so that a comparison misses none that is added later.</summary>
internal static class Dump
{
    private static readonly string[] Origins =
        ["Scenario.Name", "Scenario.Warnings", "Scenario.InputPaths", "Scenario.Locality",
        "CalibrationSetup.DataPath", "CalibrationSetup.Extent"];

    public static string Of(object value) => value switch
    {
        null => "null",
        Expr formula =>
            formula.Left is null ? $"{formula.Name}{Of(formula.Value)}" : $"{formula.Op}({Of(formula.Left)} {Of(formula.Right)})",
        IConvertible plain => plain.ToString(CultureInfo.InvariantCulture),
        IDictionary map => $"{{{string.Join(' ', map.Cast<object>().Select(Of).Order(StringComparer.Ordinal))}}}",
        IEnumerable list => $"[{string.Join(' ', list.Cast<object>().Select(Of))}]",
        _ => string.Concat(value.GetType().GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(property => property.PropertyType != typeof(Type) && !Origins.Contains($"{value.GetType().Name}.{property.Name}"))
            .Select(property => $"{property.Name}={Of(property.GetValue(value))}\n")),
    };
}
