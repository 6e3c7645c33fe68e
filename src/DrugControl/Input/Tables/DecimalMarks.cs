namespace DrugControl.Input.Tables;

/// <summary>Which decimal marks some cell can only be read with.</summary>
internal sealed record DecimalMarks(bool HasPoint, bool HasComma)
{
    public DecimalMark? Only => HasPoint == HasComma ? null : HasPoint ? DecimalMark.Point : DecimalMark.Comma;

    public static DecimalMarks Of(CellGrid grid, IEnumerable<(int Row, int Column)> places)
    {
        (bool hasPoint, bool hasComma) = (false, false);
        foreach ((int row, int column) in places)
        {
            ReadOnlySpan<char> cell = grid[row, column];
            if (!cell.ContainsAny('.', ',') || grid.KindOf(row, column) != CellKind.Text)
                continue;

            // Where dollars and pounds are written before the number, the decimal mark is a point.
            CellNumber number = CellNumber.Of(cell);
            DecimalMark? mark = number.Evidence ?? (number.IsNumber && cell[0] is '$' or '£' && cell.Contains(',') ? DecimalMark.Point : null);
            (hasPoint, hasComma) = (hasPoint || mark == DecimalMark.Point, hasComma || mark == DecimalMark.Comma);
        }

        return new DecimalMarks(hasPoint, hasComma);
    }

    public DecimalMarks And(DecimalMarks other) => new(HasPoint || other.HasPoint, HasComma || other.HasComma);
}
