import type { MatchKey } from "../../align/entities.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { words } from "../vocabulary.ts";
import type { MergeRule, SetRule } from "./profile.ts";

export const WHOLE: MergeRule = { kind: "whole" };

/** Children that are known by one key, wherever they stand. */
export function setBy(matchKeyOf: MatchKey<XmlElement>): SetRule {
  return { kind: "set", identity: { passes: [matchKeyOf], added: matchKeyOf } };
}

export function fields(prefix: string, order: string): MergeRule {
  return { kind: "fields", order: words(order).map((name) => prefix + name) };
}
