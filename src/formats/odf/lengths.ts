// An ODF length has its unit in it, as in `2.5cm`.

const MILLIMETRES: Readonly<Record<string, number>> = { cm: 10, mm: 1, in: 25.4, pt: 25.4 / 72 };

export const LENGTH = /(-?[\d.]+)(cm|mm|in|pt)/g;

/** In millimetres. */
export function lengthsIn(value: string): number[] {
  return Array.from(
    value.matchAll(LENGTH),
    ([, number, unit = ""]) => Number(number) * (MILLIMETRES[unit] ?? 1),
  );
}

/** The value with each length in points, to a tenth, since a save rounds to the units of its own locale. */
export function inPoints(value: string): string {
  return value.replace(
    LENGTH,
    (length) => `${Math.round(((lengthsIn(length)[0] ?? 0) * 720) / 25.4) / 10}pt`,
  );
}
