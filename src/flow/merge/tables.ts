import { otherSide, SIDES, type Three } from "../../align/three.ts";

/** A row that one side adds has no cell for a column that the other side adds. */
export function wouldBeRagged(tables: Three<{ columns: number; rows: number }>): boolean {
  return SIDES.some((side) => {
    const [own, other] = [tables[side], tables[otherSide(side)]];
    return (
      own.columns !== tables.base.columns && own.columns !== other.columns && other.rows > tables.base.rows
    );
  });
}
