import type { Trait } from "../../align/entities.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { words } from "../vocabulary.ts";
import type { MergeRule, SetRule } from "./profile.ts";

export const WHOLE: MergeRule = { kind: "whole" };

/** Children that are known by one trait, wherever they stand. */
export function setBy(traitOf: Trait<XmlElement>): SetRule {
  return { kind: "set", identity: { passes: [traitOf], added: traitOf } };
}

export function fields(prefix: string, order: string): MergeRule {
  return { kind: "fields", order: words(order).map((name) => prefix + name) };
}
