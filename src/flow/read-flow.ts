// The way from XML to an outline, for any format with paragraphs. A format calls `readFlow` with a `FlowProfile`.
// Every element ends up in a block's text, in a block's digest or in the key of the rest, so no change can hide.
import type { Properties } from "../sheet/model.ts";
import { cached } from "../support/collections.ts";
import { digestIfAny } from "../support/digest.ts";
import { UserError } from "../support/errors.ts";
import type { XmlElement } from "../xml/tree.ts";
import { detailsOf, joinDetails } from "./details.ts";
import type { FlowProfile, Label } from "./flow-profile.ts";
import { inlineText } from "./inline-text.ts";
import { type Inline, joinInlines } from "./meaning.ts";
import { type Naming, wordless } from "./named-settings.ts";
import { type Block, type Cell, type Details, type Run, spanOf } from "./outline.ts";
import { paragraphDetails } from "./paragraph-details.ts";
import { withUnicodeSymbols } from "./symbols.ts";

const DEEPEST_CITATION = 8;
/** A note that is cited more often counts only in the digest from then on, so that citing it costs little. */
const MOST_READINGS = 16;

export interface Flow {
  readonly blocks: Block[];
  /** A key for all under the root that no block stands for. */
  readonly rest: string;
  /** What `rest` stands for. */
  readonly details: () => Details;
}

/** Turns the paragraphs, tables and shapes under `root` into blocks. */
export function readFlow(root: XmlElement, profile: FlowProfile): Flow {
  const blocks: Block[] = [];
  const reader = new FlowReader(profile);
  const rest = reader.descend(root, { blocks, level: 0, inherited: "" });
  return { blocks, rest, details: () => reader.detailsOf(root) };
}

/** Where blocks go, and what they take on from the elements around them. */
interface Sink {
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
  /** The elements of which blocks say all. */
  readonly #shown = new Set<XmlElement>();

  constructor(private readonly profile: FlowProfile) {}

  /** Of an element that has been read, without what the blocks within it say. Its own name goes unsaid. */
  detailsOf(element: XmlElement): Details {
    const naming = this.#namingWithin(element);
    return detailsOf([element], this.profile.meaning, {
      ...naming,
      termFor: (name) => (name === element.name ? "" : naming.termFor?.(name)),
    });
  }

  #namingWithin(owner: XmlElement): Naming {
    const { naming } = this.profile;
    const skips = (element: XmlElement): boolean => this.#shown.has(element) || !!naming.skips?.(element);
    return { ...naming, skips: (element) => element !== owner && skips(element) };
  }

  descend(element: XmlElement, sink: Sink): string {
    return this.profile.meaning.keyWith(element, (child) => this.#visit(child, sink));
  }

  #visit(element: XmlElement, sink: Sink): string {
    const rest = this.#read(element, sink);
    if (rest === "") this.#shown.add(element);
    return rest;
  }

  #read(element: XmlElement, sink: Sink): string {
    const { meaning } = this.profile;
    if (meaning.isNoise(element)) return "";
    const display = this.profile.displayOf(element);
    switch (display) {
      case undefined:
        return meaning.vocabulary.paragraphs.has(element.name)
          ? this.#paragraph(element, sink)
          : this.descend(element, sink);
      case "opaque":
        return meaning.keyOf(element);
      case "group":
        return this.#group(element, sink);
      case "row":
        return this.#row(element, sink);
      case "cell":
        return this.#cell(element, sink);
      default:
        return this.#labelled(element, display, sink);
    }
  }

  #paragraph(paragraph: XmlElement, { blocks, level, inherited }: Sink): string {
    const { meaning } = this.profile;
    const formatKey = meaning.formatKeyOf(paragraph);
    const properties = cached(this.#paragraphProperties, formatKey, () =>
      this.profile.propertiesOf(paragraph),
    );
    const inner: Sink = { blocks: [], level: level + 1, inherited: "" };
    const runs: Run[] = [];
    let key = inherited + formatKey;

    joinInlines(meaning.inlinesOf(paragraph)).forEach((inline, index, inlines) => {
      const { content, format } = inline;
      const look = this.#lookOf(inline);
      const { properties } = look;
      if (typeof content === "string") {
        const text = withUnicodeSymbols(content, properties["sym typeface"], properties.font);
        if (text) runs.push({ text, marks: look.marks, properties });
      } else {
        const text = this.profile.inlineTextOf(content);
        if (text) runs.push({ text, marks: { ...look.marks, ...this.profile.marksOf(content) }, properties });
      }
      if (typeof content !== "string") key += `${format}(${this.#visit(content, inner)})`;
      else key += index < inlines.length - 1 ? `${format}:${content.length}` : format;
    });

    const declaredRole = this.profile.roleOf(paragraph);
    // An empty heading would name the hunks below it.
    const role = runs.length || declaredRole?.kind === "item" ? declaredRole : undefined;
    const text = (role?.bullet ?? "") + inlineText(runs);
    const details = (): Details =>
      joinDetails(paragraphDetails(paragraph, this.profile, this.#namingWithin(paragraph)), {
        formats: { list: wordless(inherited) },
        key: inherited,
      });
    const block: Block = {
      kind: role?.kind ?? "paragraph",
      text,
      level: role?.kind === "heading" ? role.level : level + (role?.level ?? 0),
      digest: digestIfAny(key),
      runs,
      properties,
      details,
      derived: this.profile.derivedAs?.(paragraph),
      span: spanOf(paragraph),
    };
    // A paragraph that only holds a picture needs no line besides the picture's.
    const [first] = inner.blocks;
    if (text === "" && first) {
      inner.blocks[0] = {
        ...first,
        level,
        digest: digestIfAny(key + first.digest),
        details: () => joinDetails(details(), { settings: properties }, first.details?.()),
      };
    } else blocks.push(block);
    for (const held of inner.blocks) blocks.push(held);
    return "";
  }

  #group(group: XmlElement, sink: Sink): string {
    const inherited = sink.inherited + this.profile.meaning.attributesOf(group).join(" ");
    return group
      .elements()
      .map((child) => this.#visit(child, { ...sink, inherited }))
      .join("");
  }

  #row(row: XmlElement, sink: Sink): string {
    const contents: Block[][] = [];
    const strays: Block[] = [];
    const rest = this.descend(row, { ...sink, blocks: strays, cells: contents });
    const shown = contents.map((content) => content.filter(staysInCell));
    const cells = shown.map((content, index) => cellOf(content, index + 1));
    const block: Block = {
      kind: "row",
      text: `| ${cells.map(({ text }) => text.replaceAll("|", "\\|")).join(" | ")} |`,
      level: sink.level,
      digest: digestIfAny(sink.inherited + rest + cells.map(({ digest }) => digest).join()),
      cells,
      details: () => {
        const kinds = contents.map((content) => content.map(({ kind }) => kind).join(" "));
        return joinDetails(this.detailsOf(row), { key: sink.inherited + kinds.join() });
      },
      span: spanOf(row),
    };
    for (const inner of contents.flat()) if (!staysInCell(inner)) strays.push(inner);
    sink.blocks.push(block);
    for (const stray of strays) sink.blocks.push({ ...stray, level: sink.level + 1 });
    return "";
  }

  #cell(cell: XmlElement, sink: Sink): string {
    if (!sink.cells) return this.descend(cell, sink);
    const blocks: Block[] = [];
    sink.cells.push(blocks);
    const rest = this.descend(cell, { blocks, level: 0, inherited: "" });
    // Notes and pictures get lines after the row, which would not say what cell they are in.
    return rest + blocks.map(({ kind }) => kind[0]).join("");
  }

  #labelled(element: XmlElement, label: Label, sink: Sink): string {
    const { kind, text, image, content, leads, isComment, derived } = label;
    const inner: Sink = { ...sink, blocks: [], level: sink.level + 1, inherited: "" };
    let key = sink.inherited + this.descend(element, inner);
    if (content) key += this.#cited(content, inner);
    const lead =
      leads && /^(paragraph|item)$/.test(inner.blocks[0]?.kind ?? "") ? inner.blocks.shift() : undefined;
    const ownRun = {
      text: lead && text ? `${text} ` : text,
      marks: derived ? { derived } : {},
      properties: {},
    };
    sink.blocks.push({
      kind,
      text: lead ? `${text} ${lead.text}`.trimStart() : text,
      level: kind === "heading" ? 1 : sink.level,
      digest: digestIfAny(key + (lead?.digest ?? "")),
      runs: lead || derived ? [ownRun, ...(lead?.runs ?? [])] : undefined,
      properties: lead?.properties,
      details: () =>
        joinDetails(this.detailsOf(element), content && this.detailsOf(content), lead?.details?.(), {
          key: sink.inherited,
        }),
      isComment,
      image,
      span: spanOf(element),
    });
    for (const block of inner.blocks) sink.blocks.push(isComment ? { ...block, isComment } : block);
    return "";
  }

  #cited(content: XmlElement, sink: Sink): string {
    if (this.#openContent.has(content)) return "";
    if (this.#openContent.size === DEEPEST_CITATION)
      throw new UserError(`more than ${DEEPEST_CITATION} notes refer to each other in a chain`);
    const readings = this.#readings.get(content) ?? 0;
    if (readings === MOST_READINGS) return this.profile.meaning.keyOf(content);
    this.#readings.set(content, readings + 1);
    this.#openContent.add(content);
    const key = this.descend(content, sink);
    this.#openContent.delete(content);
    return key;
  }

  #lookOf({ format, wrappers }: Inline): Omit<Run, "text"> {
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
