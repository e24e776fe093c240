import type { Conflicts } from "../../../align/conflicts.ts";
import {
  mapSides,
  mapThree,
  otherSide,
  SIDES,
  type Side,
  type Three,
  type Version,
  winnerOf,
} from "../../../align/three.ts";
import { inWords } from "../../../flow/named-settings.ts";
import { cached } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OdfImporter } from "../../odf/merge/importer.ts";
import { automaticStyle } from "../../odf/styles.ts";
import type { OdsCell } from "../grid.ts";
import type { SpreadsheetMeaning } from "../meaning.ts";
import { CONTENT, STYLE_NAME, VALIDATION } from "../names.ts";
import { CellStyles } from "../styles/cell-styles.ts";
import { CONDITIONAL_FORMAT } from "../styles/properties.ts";
import { describeRule, describeSetting } from "../styles/rules.ts";
import { combineStyles } from "./combine-styles.ts";
import type { MergedCell } from "./plan-sheets.ts";
import { Validations } from "./validations.ts";

const RULES = ["validation", CONDITIONAL_FORMAT] as const;
const NONE: readonly string[] = [];

/** A cell's format, by the names that it has in the result. */
export interface MergedFormat {
  readonly styleName: string | undefined;
  readonly extras: Readonly<Record<string, string | undefined>> | undefined;
  /** The side that gives the number format. */
  readonly numbersFrom: Side;
}

/** Gives merged cells their styles and validations. */
export class CellFormatMerge {
  readonly validations: Validations;
  readonly #roots: Three<XmlElement>;
  readonly #styles: Three<CellStyles>;
  readonly #theirNames = new Map<string, string>();
  readonly #combined = new Map<string, string>();
  /** By the names of three cells' styles and validations: the side that gives each rule. */
  readonly #ruleSides = new Map<string, ReadonlyMap<string, Side>>();
  readonly #conditionalStyles: Three<ReadonlySet<string | undefined>>;
  readonly #decided = new Map<string, Side>();

  constructor(
    private readonly meanings: Three<SpreadsheetMeaning>,
    private readonly importer: OdfImporter,
    private readonly conflicts: Conflicts,
  ) {
    this.validations = new Validations(meanings, importer);
    this.#roots = mapThree(meanings, ({ pack }) => pack.xml(CONTENT));
    this.#styles = mapThree(this.#roots, (root, version) => new CellStyles(root, meanings[version]));
    this.#conditionalStyles = mapThree(this.#roots, (root) => {
      const styles = root.child("office:automatic-styles")?.elements("style:style") ?? [];
      return new Set(
        styles.filter((style) => style.child("style:map")).map(({ attributes }) => attributes["style:name"]),
      );
    });
  }

  /** A style's name in the result. */
  styleName(side: Side, name: string | undefined): string | undefined {
    if (side === "ours" || name === undefined) return name;
    return cached(
      this.#theirNames,
      name,
      () => this.importer.translate(this.#roots.theirs, STYLE_NAME, name, CONTENT) ?? name,
    );
  }

  /** `place` names the cell, in case of a conflict. */
  of(cell: MergedCell, place: (cell: MergedCell) => string): MergedFormat {
    const { cells, from } = cell;
    const [side, other] = [from.style, otherSide(from.style)];
    const taken = this.#takenFromOther(cell, place);
    const giverOf = (property: string): Side => (taken.includes(property) ? other : side);
    const hasExtras = cells.ours?.source.stored.extras || cells.theirs?.source.stored.extras;
    const extras = hasExtras && this.#extrasOf(cell, giverOf);
    const inStyle = taken.filter((property) => property !== "merged" && property !== "validation");
    return {
      styleName: inStyle.length
        ? this.#combine(cell, inStyle)
        : this.styleName(side, cells[side]?.source.styleName),
      extras,
      numbersFrom: giverOf("number format"),
    };
  }

  #extrasOf({ cells }: MergedCell, giverOf: (property: string) => Side): MergedFormat["extras"] {
    const extras: Record<string, string | undefined> = {};
    for (const side of SIDES) {
      for (const [name, value] of Object.entries(cells[side]?.source.stored.extras ?? {})) {
        if (giverOf(name === VALIDATION ? "validation" : inWords(name)) !== side) continue;
        extras[name] = name === VALIDATION ? this.validations.use(side, value) : value;
      }
    }
    return extras;
  }

  #combine({ cells, from: { style: side } }: MergedCell, taken: readonly string[]): string {
    const combination = { names: mapSides((giver) => cells[giver]?.source.styleName), side, taken };
    return cached(this.#combined, JSON.stringify(combination), () =>
      combineStyles(combination, this.#styles, this.importer),
    );
  }

  /** The plan compares rules without their references. Here those are known, and may decide otherwise. */
  #takenFromOther(cell: MergedCell, place: (cell: MergedCell) => string): readonly string[] {
    const { cells, from, otherProperties = NONE } = cell;
    if (!this.#hasRule(cells.ours, "ours") && !this.#hasRule(cells.theirs, "theirs")) return otherProperties;
    if (!cells.ours || !cells.theirs) return otherProperties;
    const spellings = mapThree(cells, (own) => [
      own?.source.styleName,
      own?.source.stored.extras?.[VALIDATION],
    ]);
    const sides = cached(this.#ruleSides, JSON.stringify(spellings), () => {
      const choices = RULES.map((property) => [property, this.#chooseRule(cell, property, place)] as const);
      return new Map(choices.flatMap(([property, side]) => (side ? [[property, side]] : [])));
    });
    return [
      ...otherProperties.filter((property) => !sides.has(property)),
      ...[...sides].flatMap(([property, side]) => (side === from.style ? [] : property)),
    ];
  }

  #hasRule(cell: OdsCell | undefined, side: Side): boolean {
    return Boolean(
      cell && (cell.source.stored.extras || this.#conditionalStyles[side].has(cell.source.styleName)),
    );
  }

  /** Undefined where the references have no say. */
  #chooseRule(
    cell: MergedCell,
    property: (typeof RULES)[number],
    place: (cell: MergedCell) => string,
  ): Side | undefined {
    const rules = mapThree(cell.cells, (own, version) => this.#rulesOf(own, version, property));
    const blanked = mapThree(rules, (list) => list.map(describeRule).join());
    const exact = mapThree(rules, (list, version) =>
      list.map((rule) => this.meanings[version].keyOf(rule)).join(),
    );
    if (exact.ours === exact.theirs || !winnerOf(blanked)) return undefined;
    const winner = winnerOf(exact);
    if (winner) return blanked.ours === blanked.theirs ? winner : undefined;
    // LibreOffice writes each condition twice, and goes by its own list, where the conflict is raised.
    if (property === CONDITIONAL_FORMAT && this.#roots.ours.descendants("calcext:condition").length)
      return undefined;
    const { ours, theirs } = mapSides(
      (side) => rules[side].map((rule) => describeSetting(rule)).join("; ") || "(none)",
    );
    return cached(this.#decided, JSON.stringify(exact), () =>
      this.conflicts.decide(`the ${property} of ${place(cell)} and the cells that share it`, ours, theirs),
    );
  }

  #rulesOf(cell: OdsCell | undefined, version: Version, property: (typeof RULES)[number]): XmlElement[] {
    if (property === "validation")
      return [this.validations.find(version, cell?.source.stored.extras?.[VALIDATION]) ?? []].flat();
    return automaticStyle(this.#roots[version], cell?.source.styleName ?? "")?.elements("style:map") ?? [];
  }
}
