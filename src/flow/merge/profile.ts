import type { Conflicts } from "../../align/conflicts.ts";
import type { Entity, Identification } from "../../align/entities.ts";
import type { Side, Sides, Three, Version } from "../../align/three.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Meaning } from "../meaning.ts";
import type { Importer } from "./importer.ts";

/** How an element merges when both sides have it. With no rule, its children are a sequence, like lines of text. */
export type MergeRule =
  /** From one side, apart from the elements in it that are named `except`. */
  | { readonly kind: "whole"; readonly except?: string }
  /** Each name at most once, in a fixed order, so that both sides can add children at one place. */
  | { readonly kind: "fields"; readonly order: readonly string[] }
  | SetRule;

/** Children that keep their identity wherever they stand. Both sides' additions are kept. */
export interface SetRule {
  readonly kind: "set";
  readonly identity: Identification<XmlElement> | readonly Entity<XmlElement>[];
  /** Whether the order is the user's, so that moving one child to two places is a conflict. */
  readonly isOrdered?: boolean;
  /** The children are grouped by name in this order. Other names stand at `*`, or else first. */
  readonly order?: readonly string[];
  /** Keeps what one side deleted, for a later step that knows whether it is still in use. */
  readonly keepsDeleted?: boolean;
}

/** How a format shows both versions of something inside the document. Each method returns undefined if it cannot. */
export interface ConflictMarks {
  /** Whether a conflict in this element that cannot be shown by itself is shown as two versions of the element. */
  canShowTwice(element: XmlElement): boolean;
  /** Takes the blocks in conflict, and their markup if each side wins, for a place inside `parent`. */
  blocks(elements: readonly XmlElement[], markups: Sides<string>, parent: XmlElement): string | undefined;
  /** Takes the markup of each side's words, spelled for a place inside `paragraph`. */
  words(markups: Sides<string>, paragraph: XmlElement): string | undefined;
}

/** One property of formatted text. */
export interface TextProperty {
  /** Equal in all versions for values that mean the same. */
  readonly key: string;
  /** For a person to read, such as "colour FF0000". */
  readonly label: string;
  /** Whether the application sets it by itself, as it does the language. It then never conflicts. */
  readonly isIncidental?: boolean;
}

/** How a format spells the formatting of text, so that it can merge property by property. */
export interface TextFormats {
  /** Whether a wrapper only formats its content, as a run or a span does and a link does not. */
  isFormat(wrapper: XmlElement): boolean;
  /** By name, what such wrappers, outermost first, give their text. Undefined if that text cannot be given a format. */
  propertiesOf(
    wrappers: readonly XmlElement[],
    version: Version,
  ): ReadonlyMap<string, TextProperty> | undefined;
  /**
   * The markup of one empty wrapper, spelled for a place inside `paragraph`. It has the properties of ours, but those
   * named in `fromTheirs` are as theirs has them, or missing if theirs lacks them.
   */
  blend(
    wrappers: Sides<readonly XmlElement[]>,
    fromTheirs: ReadonlySet<string>,
    paragraph: XmlElement,
  ): string;
}

/** What a block is to its author. A heading's level counts from 1. */
export interface BlockRole {
  readonly kind: "heading" | "item" | "row";
  readonly level?: number;
}

/** What the tree merge needs to know of a format. */
export interface MergeProfile {
  readonly meanings: Three<Meaning>;
  readonly importer: Importer;
  readonly conflicts: Conflicts;
  readonly marks?: ConflictMarks;
  /** Without this, the format of a word is one value. */
  readonly formats?: TextFormats;
  /** Only a format that has this is flowing text, in which blocks are moved, split and joined. */
  roleOf?(element: XmlElement, version: Version): BlockRole | undefined;
  /** Whether a side's block differs from the base's only in how another application spells it. */
  isRespelled?(base: XmlElement, element: XmlElement, side: Side): boolean;
  ruleFor(elements: Three<XmlElement>): MergeRule | undefined;
  /** Merges an attribute that both sides changed, if it stands for several properties, as the name of a style does. */
  blendAttribute?(
    elements: Three<XmlElement>,
    name: string,
    decide: (values: Sides<string>) => Side,
  ): { value: string | undefined } | undefined;
  /** Whether two values of an attribute differ by no more than a save's rounding, about a tenth of a millimetre. */
  isRounding(element: XmlElement, attribute: string, from: string, to: string): boolean;
  /** The markup of text inside `wrapper`, which is the paragraph itself where the text has none. `around` is all its wrappers. */
  writeText(text: string, wrapper: XmlElement, followsSpace: boolean, around: readonly XmlElement[]): string;
  /** Where an element of ours is, in a user's words. */
  placeOf(element: XmlElement): string;
}
