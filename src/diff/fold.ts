export interface Fold<T> {
  readonly isFolded: boolean;
  readonly items: T[];
}

/** Splits a list into the parts near changes and those between. A single item is not worth folding. */
export function foldUnchanged<T>(
  items: readonly T[],
  isChanged: (item: T) => boolean,
  context: number,
): Fold<T>[] {
  const shown = new Uint8Array(items.length);
  items.forEach((item, index) => {
    if (isChanged(item)) shown.fill(1, Math.max(0, index - context), index + context + 1);
  });
  const folds: Fold<T>[] = [];
  items.forEach((item, index) => {
    const isFolded = !shown[index] && !(shown[index - 1] && shown[index + 1]);
    const last = folds.at(-1);
    if (last?.isFolded === isFolded) last.items.push(item);
    else folds.push({ isFolded, items: [item] });
  });
  return folds;
}
