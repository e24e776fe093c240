import type { Trait } from "../../../align/entities.ts";

/** Equal for items that agree in all of these, and have them all. */
export function allOf<T>(...traits: Trait<T>[]): Trait<T> {
  return (item, version) => {
    const values = traits.map((trait) => trait(item, version));
    return values.includes(undefined) ? undefined : values.join("\0");
  };
}
