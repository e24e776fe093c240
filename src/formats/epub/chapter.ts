import type { Marks } from "../../flow/inline-text.ts";
import { inlineText, LINE_BREAK, type TextRun } from "../../flow/inline-text.ts";
import type { Meaning } from "../../flow/meaning.ts";
import type { Block, Cell } from "../../flow/outline.ts";
import { words } from "../../flow/vocabulary.ts";
import { digestIfAny } from "../../support/digest.ts";
import type { XmlElement, XmlNode } from "../../xml/tree.ts";
import type { Part } from "../../zip/archive.ts";
import { imageLabel } from "../common/image-label.ts";

/** Blocks that the text shows in full, unless they have attributes. */
const SHOWN_BLOCKS = new Set(words("body p h1 h2 h3 h4 h5 h6 ul ol li tr td th"));
const OTHER_BLOCKS = new Set(
  words(`
    address article aside blockquote caption center dd details div dl dt fieldset figcaption figure footer header
    hgroup hr main nav pre section summary table tbody tfoot thead`),
);
const MARKS = new Map<string, Marks>([
  ["b", { bold: true }],
  ["strong", { bold: true }],
  ["i", { italic: true }],
  ["em", { italic: true }],
]);
const SPACES = /[ \t\n]+/g;

interface Context {
  readonly marks: Marks;
  readonly listDepth: number;
  readonly heading?: number;
  readonly isPreformatted?: boolean;
}

/**
 * Turns XHTML into blocks. `readFlow` does not fit, since here any element may hold both text and paragraphs.
 * Markup that the text does not show goes into the digest of the next block.
 */
export class ChapterReader {
  #blocks: Block[] = [];
  #runs: TextRun[] = [];
  #length = 0;
  #markup = "";
  #bullet = "";

  constructor(
    private readonly meaning: Meaning,
    private readonly findPicture: (address: string) => Part | undefined,
  ) {}

  /** `rest` is the markup after the last block. */
  read(body: XmlElement): { blocks: Block[]; rest: string } {
    this.#visit(body, { marks: {}, listDepth: 0 });
    return { blocks: this.#blocks, rest: this.#markup };
  }

  #visit(node: XmlNode, context: Context): void {
    if (typeof node === "string") this.#addText(node, context);
    else if (node.localName === "script" || node.localName === "style")
      this.#markup += this.meaning.keyOf(node);
    else if (node.localName === "img" || node.localName === "image") this.#addImage(node, context);
    else if (SHOWN_BLOCKS.has(node.localName) || OTHER_BLOCKS.has(node.localName))
      this.#addBlock(node, context);
    else this.#addInline(node, context);
  }

  #addText(raw: string, { marks, isPreformatted }: Context): void {
    let text = isPreformatted ? raw : raw.replace(SPACES, " ");
    const followsSpace = this.#runs.at(-1)?.text.endsWith(" ") ?? true;
    if (!isPreformatted && followsSpace) text = text.replace(/^ /, "");
    if (!text) return;
    // A style sheet may make a run of spaces visible.
    for (const run of raw.match(SPACES) ?? []) {
      if (run !== " " && !run.includes("\n")) this.#markup += `${this.#length}${run}`;
    }
    this.#runs.push({ text, marks });
    this.#length += text.length;
  }

  #addInline(element: XmlElement, context: Context): void {
    const { localName, attributes } = element;
    const marks = { ...context.marks, ...MARKS.get(localName) };
    if (localName === "a" && attributes.href) marks.link = attributes.href;
    this.#markup += `${this.#length}${this.#tagOf(element)}`;
    if (localName === "br") this.#addText(LINE_BREAK, context);
    for (const child of element.children) this.#visit(child, { ...context, marks });
    this.#markup += `${this.#length}/`;
  }

  #addImage(element: XmlElement, context: Context): void {
    const { src, "xlink:href": href, alt = "" } = element.attributes;
    const address = src ?? href ?? "";
    const picture = this.findPicture(address) ?? address.replace(/^data:.*/s, "data");
    this.#endBlock(context);
    this.#markup += this.#tagOf(element);
    this.#push({ ...imageLabel(alt, picture), level: context.listDepth });
  }

  #addBlock(element: XmlElement, outer: Context): void {
    const name = element.localName;
    this.#endBlock(outer);
    const isShown = SHOWN_BLOCKS.has(name);
    if (!isShown || name === "th" || Object.keys(element.attributes).length)
      this.#markup += this.#tagOf(element);
    if (name === "li") this.#bullet = element.parent?.localName === "ol" ? "1. " : "- ";
    const context: Context = {
      marks: outer.marks,
      listDepth: outer.listDepth + Number(name === "li"),
      heading: /^h\d$/.test(name) ? Number(name[1]) : outer.heading,
      isPreformatted: outer.isPreformatted || name === "pre",
    };
    const count = this.#blocks.length;
    if (name === "tr") this.#addRow(element, context);
    else for (const child of element.children) this.#visit(child, context);
    this.#endBlock(context);
    if (name === "li") this.#bullet = "";
    if (!isShown || this.#blocks.length === count) this.#markup += `</${name}>`;
  }

  #addRow(row: XmlElement, context: Context): void {
    const outside = this.#blocks;
    const children = row.children.filter((child) => typeof child !== "string" || child.trim());
    const cells = children.map((child, index): Cell => {
      this.#blocks = [];
      this.#visit(child, context);
      this.#endBlock(context);
      const key = this.#blocks.map(({ digest, level }) => digest + (level || "")).join("") + this.#markup;
      this.#markup = "";
      return {
        column: index + 1,
        text: this.#blocks.map(({ text }) => text).join(" ¶ "),
        digest: digestIfAny(key),
      };
    });
    this.#blocks = outside;
    this.#markup += cells.map(({ column, digest }) => digest && column + digest).join("");
    const text = `| ${cells.map((cell) => cell.text.replaceAll("|", "\\|")).join(" | ")} |`;
    this.#push({ kind: "row", text, level: context.listDepth, cells });
  }

  #endBlock({ listDepth, heading, isPreformatted }: Context): void {
    const text = inlineText(this.#runs).replace(isPreformatted ? /\n$/ : / $/, "");
    this.#runs = [];
    this.#length = 0;
    if (!text) return;
    if (isPreformatted) {
      for (const line of text.split("\n")) this.#push({ kind: "source", text: line, level: listDepth });
    } else if (heading) {
      this.#push({ kind: "heading", text, level: heading });
    } else if (this.#bullet) {
      this.#push({ kind: "item", text: this.#bullet + text, level: listDepth - 1 });
      this.#bullet = "";
    } else {
      this.#push({ kind: "paragraph", text, level: listDepth });
    }
  }

  #push(block: Omit<Block, "digest">): void {
    this.#blocks.push({ ...block, digest: digestIfAny(this.#markup) });
    this.#markup = "";
  }

  #tagOf(element: XmlElement): string {
    return `<${element.localName} ${this.meaning.attributesOf(element).join(" ")}>`;
  }
}
