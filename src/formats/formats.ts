import type { Format } from "./format.ts";

/** Tried in order. */
export const FORMATS: readonly Format[] = [];
