// The words of a three-way merge, as git uses them. The result is built on ours.
export type Side = "ours" | "theirs";
export type Version = "base" | Side;

/** One thing in the common ancestor and on both sides of a merge. */
export type Three<T> = Readonly<Record<Version, T>>;

export type Sides<T> = Readonly<Record<Side, T>>;

export const SIDES: readonly Side[] = ["ours", "theirs"];
export const VERSIONS: readonly Version[] = ["base", ...SIDES];

export function otherSide(side: Side): Side {
  return side === "ours" ? "theirs" : "ours";
}

export function mapSides<T>(make: (side: Side) => T): Sides<T> {
  return { ours: make("ours"), theirs: make("theirs") };
}

export function mapVersions<T>(make: (version: Version) => T): Three<T> {
  return { base: make("base"), ours: make("ours"), theirs: make("theirs") };
}

export function mapThree<T, U>(three: Three<T>, map: (value: T, version: Version) => U): Three<U> {
  return mapVersions((version) => map(three[version], version));
}

/** The side whose value a merge takes. Undefined if both changed it, differently. */
export function winnerOf<T>({ base, ours, theirs }: Three<T>): Side | undefined {
  if (theirs === base || theirs === ours) return "ours";
  return ours === base ? "theirs" : undefined;
}

export function isComplete<T>(three: Partial<Three<T | undefined>>): three is Three<T> {
  return VERSIONS.every((version) => three[version] !== undefined);
}
