import type { Properties } from "../sheet/model.ts";
import { cached } from "../support/collections.ts";
import { digestIfAny } from "../support/digest.ts";
import { UserError } from "../support/errors.ts";
import type { XmlElement } from "../xml/tree.ts";
import type { FlowProfile, Label } from "./flow-profile.ts";
import { inlineText } from "./inline-text.ts";
import { joinPieces, type Piece } from "./meaning.ts";
import { type Block, type Cell, type Run, spanOf } from "./outline.ts";

const DEEPEST_CITATION = 8;
/** A note that is cited more often counts only in the digest from then on, so that citing it costs little. */
const MOST_READINGS = 16;

export interface Flow {
  readonly blocks: Block[];
  /** A key for all under the root that no block stands for. */
  readonly rest: string;
}

/** Turns the paragraphs, tables and shapes under `root` into blocks. */
export function readFlow(root: XmlElement, profile: FlowProfile): Flow {
  const blocks: Block[] = [];
  const rest = new FlowReader(profile).descend(root, { blocks, level: 0, inherited: "" });
  return { blocks, rest };
}

/** Where blocks go, and what they take on from the elements around them. */
interface Place {
  readonly blocks: Block[];
  readonly level: number;
  readonly inherited: string;
  readonly cells?: Block[][];
}

/** Each method adds blocks, and returns a key for what they do not stand for. */
class FlowReader {
  readonly #looks = new Map<string, Omit<Run, "text">>();
  readonly #paragraphProperties = new Map<string, Properties>();
  /** A note that cites itself must not be read for ever. */
  readonly #openContent = new Set<XmlElement>();
  readonly #readings = new Map<XmlElement, number>();

  constructor(private readonly profile: FlowProfile) {}

  descend(element: XmlElement, place: Place): string {
    return this.profile.meaning.keyWith(element, (child) => this.#visit(child, place));
  }

  #visit(element: XmlElement, place: Place): string {
    const { meaning } = this.profile;
    if (meaning.isNoise(element)) return "";
    const display = this.profile.displayOf(element);
    switch (display) {
      case undefined:
        return meaning.vocabulary.paragraphs.has(element.name)
          ? this.#paragraph(element, place)
          : this.descend(element, place);
      case "opaque":
        return meaning.keyOf(element);
      case "group":
        return this.#group(element, place);
      case "row":
        return this.#row(element, place);
      case "cell":
        return this.#cell(element, place);
      default:
        return this.#labelled(element, display, place);
    }
  }

  #paragraph(paragraph: XmlElement, { blocks, level, inherited }: Place): string {
    const { meaning } = this.profile;
    const shell = meaning.shellOf(paragraph);
    const properties = cached(this.#paragraphProperties, shell, () => this.profile.propertiesOf(paragraph));
    const inner: Place = { blocks: [], level: level + 1, inherited: "" };
    const runs: Run[] = [];
    let key = inherited + shell;

    joinPieces(meaning.piecesOf(paragraph)).forEach((piece, index, pieces) => {
      const { content, format } = piece;
      const look = this.#lookOf(piece);
      const text = typeof content === "string" ? content : this.profile.inlineTextOf(content);
      if (text) runs.push({ text, marks: look.marks, properties: look.properties });
      if (typeof content !== "string") key += `${format}(${this.#visit(content, inner)})`;
      else key += index < pieces.length - 1 ? `${format}:${content.length}` : format;
    });

    const declaredRole = this.profile.roleOf(paragraph);
    // An empty heading would name the hunks below it.
    const role = runs.length || declaredRole?.kind === "item" ? declaredRole : undefined;
    const text = (role?.bullet ?? "") + inlineText(runs);
    const block: Block = {
      kind: role?.kind ?? "paragraph",
      text,
      level: role?.kind === "heading" ? role.level : level + (role?.level ?? 0),
      digest: digestIfAny(key),
      runs,
      properties,
      span: spanOf(paragraph),
    };
    // A paragraph that only holds a picture needs no line besides the picture's.
    const [first] = inner.blocks;
    if (text === "" && first) inner.blocks[0] = { ...first, level, digest: digestIfAny(key + first.digest) };
    else blocks.push(block);
    for (const held of inner.blocks) blocks.push(held);
    return "";
  }

  #group(group: XmlElement, place: Place): string {
    const inherited = place.inherited + this.profile.meaning.attributesOf(group).join(" ");
    return group
      .elements()
      .map((child) => this.#visit(child, { ...place, inherited }))
      .join("");
  }

  #row(row: XmlElement, place: Place): string {
    const contents: Block[][] = [];
    const strays: Block[] = [];
    const rest = this.descend(row, { ...place, blocks: strays, cells: contents });
    const shown = contents.map((content) => content.filter(staysInCell));
    const cells = shown.map((content, index) => cellOf(content, index + 1));
    const block: Block = {
      kind: "row",
      text: `| ${cells.map(({ text }) => text.replaceAll("|", "\\|")).join(" | ")} |`,
      level: place.level,
      digest: digestIfAny(place.inherited + rest + cells.map(({ digest }) => digest).join()),
      cells,
      span: spanOf(row),
    };
    for (const inner of contents.flat()) if (!staysInCell(inner)) strays.push(inner);
    place.blocks.push(block);
    for (const stray of strays) place.blocks.push({ ...stray, level: place.level + 1 });
    return "";
  }

  #cell(cell: XmlElement, place: Place): string {
    if (!place.cells) return this.descend(cell, place);
    const blocks: Block[] = [];
    place.cells.push(blocks);
    const rest = this.descend(cell, { blocks, level: 0, inherited: "" });
    // Notes and pictures get lines after the row, which would not say what cell they are in.
    return rest + blocks.map(({ kind }) => kind[0]).join("");
  }

  #labelled(element: XmlElement, { kind, text, image, content, leads }: Label, place: Place): string {
    const inner: Place = { ...place, blocks: [], level: place.level + 1, inherited: "" };
    let key = place.inherited + this.descend(element, inner);
    if (content) key += this.#cited(content, inner);
    const lead =
      leads && /^(paragraph|item)$/.test(inner.blocks[0]?.kind ?? "") ? inner.blocks.shift() : undefined;
    place.blocks.push({
      kind,
      text: lead ? `${text} ${lead.text}`.trimStart() : text,
      level: kind === "heading" ? 1 : place.level,
      digest: digestIfAny(key + (lead?.digest ?? "")),
      runs: lead && [{ text: text && `${text} `, marks: {}, properties: {} }, ...(lead.runs ?? [])],
      properties: lead?.properties,
      image,
      span: spanOf(element),
    });
    for (const block of inner.blocks) place.blocks.push(block);
    return "";
  }

  #cited(content: XmlElement, place: Place): string {
    if (this.#openContent.has(content)) return "";
    if (this.#openContent.size === DEEPEST_CITATION)
      throw new UserError(`more than ${DEEPEST_CITATION} notes refer to each other in a chain`);
    const readings = this.#readings.get(content) ?? 0;
    if (readings === MOST_READINGS) return this.profile.meaning.keyOf(content);
    this.#readings.set(content, readings + 1);
    this.#openContent.add(content);
    const key = this.descend(content, place);
    this.#openContent.delete(content);
    return key;
  }

  #lookOf({ format, wrappers }: Piece): Omit<Run, "text"> {
    return cached(this.#looks, format, () => ({
      marks: Object.assign({}, ...wrappers.map((wrapper) => this.profile.marksOf(wrapper))),
      properties: Object.assign({}, ...wrappers.map((wrapper) => this.profile.propertiesOf(wrapper))),
    }));
  }
}

function staysInCell({ kind }: Block): boolean {
  return kind !== "note" && kind !== "image";
}

function cellOf(blocks: readonly Block[], column: number): Cell {
  const digest = digestIfAny(blocks.map(({ digest, level }) => digest + (level || "")).join(""));
  return { column, text: blocks.map(({ text }) => text).join(" ¶ "), digest, blocks };
}
