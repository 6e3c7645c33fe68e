using DrugControl.Reports.Output;

namespace DrugControl.Reports.Charts;

/// <summary>
/// A figure that can be laid out at any width from a phone's upwards, in CSS pixels. <see cref="Name"/> is the stem of its
/// files. It does not draw its own <see cref="Title"/>, which a document sets as a caption.
/// </summary>
internal abstract record Chart(string Name, string Title, string AltText)
{
    public const float FullWidth = 680;
    public const float PhoneWidth = 350;

    /// <summary>The numbers drawn, or null for a diagram.</summary>
    public virtual CsvTable? Data => null;

    public abstract float HeightAt(float width);

    public abstract void Draw(Surface surface, float width);
}
