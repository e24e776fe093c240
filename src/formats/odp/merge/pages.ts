import { type Entity, identify } from "../../../align/entities.ts";
import { isComplete, mapThree, type Three, type Version } from "../../../align/three.ts";
import type { Meaning } from "../../../flow/meaning.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { cached, groupBy } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { ID_ATTRIBUTES, idOf } from "../../odf/merge/ids.ts";
import { Shapes } from "../../slides/merge/shapes.ts";
import type { SlideFacts } from "../../slides/merge/slide-list.ts";
import { ImpressMeaning } from "../meaning.ts";
import { nameOf, pagesOf, withPageNames } from "./page-names.ts";
import { pageIdentification, shapeProfile, titleOf, withCitations } from "./pairing.ts";

type Page = Entity<XmlElement>;

/** For pairing, where a link must not change a page just because its target has a new number. */
class PairingMeaning extends ImpressMeaning {
  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    const unnumbered = withPageNames(name, value, (page) =>
      page.replace(/^(page|Slide |Page )\d+$/, "numbered"),
    );
    return super.resolve(element, name, unnumbered ?? value);
  }
}

/** Pairs the pages of three presentations and the shapes on them, and knows their names and ids in the result. */
export class Pages {
  readonly lists: Three<readonly XmlElement[]>;
  readonly entities: readonly Page[];
  readonly freshIds: FreshIds;
  readonly #plain: Three<Meaning>;
  readonly #byElement = new Map<XmlElement | undefined, Page>();
  readonly #byName: Three<Map<string | undefined, Page>>;
  /** What links call each page until the pages are numbered anew. */
  readonly #linkNames = new Map<Page | undefined, string>();
  readonly #shapes = new Map<Page, Shapes>();

  constructor(packs: Three<Package>) {
    const roots = mapThree(packs, (pack) => pack.xml("content.xml"));
    this.#plain = mapThree(packs, (pack) => new PairingMeaning(pack));
    this.lists = mapThree(roots, pagesOf);
    this.entities = identify(this.lists, pageIdentification(this.#plain));
    this.freshIds = new FreshIds(roots.ours.descendants().flatMap((element) => idOf(element) ?? []));
    this.#byName = mapThree(
      roots,
      (_, version) => new Map(this.entities.map((page) => [nameOf(page[version]), page])),
    );
    const names = new FreshIds(this.lists.ours.flatMap((page) => nameOf(page) ?? []));
    for (const page of this.entities) {
      for (const element of Object.values(page)) this.#byElement.set(element, page);
      this.#linkNames.set(page, nameOf(page.ours) ?? names.take(nameOf(page.theirs ?? page.base) ?? "page1"));
    }
  }

  linkNameOf(page: Page): string | undefined {
    return this.#linkNames.get(page);
  }

  facts(meanings: Three<Meaning>): SlideFacts<XmlElement> {
    const links = mapThree(this.lists, (pages, version) => {
      const targets: (Page | undefined)[] = [];
      for (const { attributes } of pages.flatMap((page) => page.descendants()))
        withPageNames("xlink:href", attributes["xlink:href"] ?? "", (name) => {
          const target = this.#byName[version].get(name);
          targets.push(target);
          return target && name;
        });
      return groupBy(targets, (target) => target?.[version]);
    });
    return {
      isEdited: (base, page, side) => meanings.base.keyOf(base) !== meanings[side].keyOf(page),
      linesOf: (page, version) => page.descendants("text:p").map((line) => meanings[version].textOf(line)),
      linksTo: (page, version) => links[version].get(page)?.length ?? 0,
      titleOf: (page, version) =>
        titleOf(page, meanings[version]) || (meanings[version].attributeOf(page, "draw:name") ?? ""),
    };
  }

  shapesAround(element: XmlElement): Shapes | undefined {
    const holder = element.name === "draw:page" ? element : element.ancestor("draw:page");
    const page = holder && this.#byElement.get(holder);
    return (
      page && cached(this.#shapes, page, () => new Shapes(page, shapeProfile(this.#plain), this.freshIds))
    );
  }

  /** What a reference to a page or a shape, or a shape's own id, means. */
  labelOf(element: XmlElement, name: string, value: string, version: Version): string | undefined {
    if (ID_ATTRIBUTES.includes(name)) return this.#needsItsId(element, version) ? "cited" : undefined;
    return (
      withCitations(name, value, (id) => this.shapesAround(element)?.labelOf(id, version) ?? "id") ??
      this.#withLinkNames(name, value, version)
    );
  }

  /** The value in the result of such an attribute of theirs. */
  translate(element: XmlElement, name: string, value: string): string | undefined {
    if (ID_ATTRIBUTES.includes(name)) return this.shapesAround(element)?.resultIdOf(value);
    let isKnown = true;
    const cited = withCitations(name, value, (id) => {
      const resultId = this.shapesAround(element)?.resultIdOf(id);
      isKnown &&= resultId !== undefined;
      return resultId ?? id;
    });
    return isKnown ? (cited ?? this.#withLinkNames(name, value, "theirs")) : undefined;
  }

  #withLinkNames(name: string, value: string, version: Version): string | undefined {
    return withPageNames(name, value, (page) => this.#linkNames.get(this.#byName[version].get(page)));
  }

  /** A shape has an id only while something refers to it, so the id of theirs must come along if ours has none. */
  #needsItsId(shape: XmlElement, version: Version): boolean {
    const shapes = version === "base" ? undefined : this.shapesAround(shape);
    const entity = shapes?.entityOf(shape);
    if (!entity || version === "base" || !isComplete(shapes?.slide ?? {})) return false;
    if (version === "theirs" && entity.ours && idOf(entity.ours) === undefined) return true;
    return shapes?.isNewlyCited(shape, version) ?? false;
  }
}
