import { mapThree, type Side, type Three, type Version, winnerOf } from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import { inside } from "../../../flow/merge/importer.ts";
import type { MergedChild } from "../../../flow/merge/place-children.ts";
import { cached } from "../../../support/collections.ts";
import { attributeEdits, edited, newContent, newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OdfImporter } from "../../odf/merge/importer.ts";
import { childMarkupOf } from "../cells.ts";
import type { SpreadsheetMeaning } from "../meaning.ts";
import { CONTENT, VALIDATIONS } from "../names.ts";
import { validationsIn } from "../styles/grid-styles.ts";
import { spreadsheetOf } from "./plan-sheets.ts";

/** Each save numbers the validations afresh, so they go with their cells, and the list is made of those in use. */
export class Validations {
  readonly #byName: Three<ReadonlyMap<string | undefined, XmlElement>>;
  readonly #host: XmlElement;
  readonly #fresh: FreshIds;
  /** The name in the result, by meaning. */
  readonly #names = new Map<string, string>();
  readonly #used = new Set<string>();
  readonly #added: string[] = [];

  constructor(
    private readonly meanings: Three<SpreadsheetMeaning>,
    private readonly importer: OdfImporter,
  ) {
    this.#byName = mapThree(meanings, ({ pack }) => validationsIn(pack.xml(CONTENT)));
    this.#host = spreadsheetOf(meanings.ours.pack);
    for (const [name = "", element] of this.#byName.ours)
      cached(this.#names, meanings.ours.keyOf(element), () => name);
    this.#fresh = new FreshIds([...this.#byName.ours.keys()].map(String));
  }

  find(version: Version, name: string | undefined): XmlElement | undefined {
    return name === undefined ? undefined : this.#byName[version].get(name);
  }

  /** Returns its name in the result. */
  use(side: Side, name: string): string | undefined {
    const element = this.find(side, name);
    const result = side === "ours" ? name : element && this.#imported(element, name);
    if (result !== undefined) this.#used.add(result);
    return result;
  }

  /** Ask after all cells are written. One that no cell uses stays if both sides have it. */
  list(): MergedChild[] {
    const byMeaning = mapThree(
      this.#byName,
      (byName, version) =>
        new Map([...byName.values()].map((element) => [this.meanings[version].keyOf(element), element])),
    );
    const kept = [...this.#byName.ours].flatMap(([name = "", element]) => {
      const key = this.meanings.ours.keyOf(element);
      const [base, theirs] = [byMeaning.base.get(key), byMeaning.theirs.get(key)];
      if (!theirs) return this.#used.has(name) ? element.markup : [];
      // Of two spellings of one condition, the newer stays.
      const spellings = mapThree(
        { base, ours: element, theirs },
        (own) => own?.attributes["table:condition"],
      );
      return winnerOf(spellings) === "theirs" ? this.#renamed(theirs, name) : element.markup;
    });
    const ours = this.#host.child(VALIDATIONS);
    const content = [...kept, ...this.#added].join("");
    if (ours && content === childMarkupOf(ours)) return [{ ours, markup: ours.markup }];
    if (!content) return [];
    const markup = ours
      ? edited(ours, [newContent(ours, content)])
      : newElement(this.#host, VALIDATIONS, {}, content);
    return [{ ours, markup }];
  }

  #imported(element: XmlElement, name: string): string {
    return cached(this.#names, this.meanings.theirs.keyOf(element), () => {
      const fresh = this.#fresh.take(name);
      this.#added.push(this.#renamed(element, fresh));
      return fresh;
    });
  }

  #renamed(theirs: XmlElement, name: string): string {
    return this.importer.markupOf(theirs, inside(this.#host), attributeEdits(theirs, { "table:name": name }));
  }
}
