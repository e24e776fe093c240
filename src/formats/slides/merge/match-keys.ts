import type { MatchKey } from "../../../align/entities.ts";

/** Equal for items that agree in all of these, and have them all. */
export function allOf<T>(...matchKeys: MatchKey<T>[]): MatchKey<T> {
  return (item, version) => {
    const values = matchKeys.map((matchKey) => matchKey(item, version));
    return values.includes(undefined) ? undefined : values.join("\0");
  };
}
