// Turns the formats of a sheet's cells into CSS classes, since the page's policy allows no `style` attribute.
// A value from a document reaches the CSS only as a match of one of the narrow patterns here.
import type { Section } from "../../flow/outline.ts";
import { cellAt } from "../../sheet/cells.ts";
import { formatOf } from "../../sheet/describe.ts";
import type { Properties } from "../../sheet/model.ts";
import type { AlignedRun } from "../../sheet/runs.ts";
import { cached } from "../../support/collections.ts";
import { readableOn } from "./colours.ts";

const COLOUR = /#[0-9a-f]{6}\b/i;
const FONT = /^[\p{L}\p{N} _-]{1,64}(?=,|$)/u;
const [BLACK, WHITE] = ["#000000", "#ffffff"];
/** The least favourable backgrounds that the light and the dark theme give a cell with no fill. */
const [LIGHT_WASH, DARK_WASH] = ["#fff1f0", "#2b2616"];
/** In points. The usual size is drawn as the page's own. */
const SIZES = { least: 8, usual: 11, most: 20 };
const ALIGNMENTS = new Map([
  ["left", "--align: left; --left: 0"],
  ["center", "--align: center; --left: auto; --right: auto"],
  ["right", "--align: right; --left: auto"],
]);

export type ClassOfCell = (row: AlignedRun, column: AlignedRun | undefined) => string;

export class CellClasses {
  readonly #byFormat = new WeakMap<Properties, string>();
  readonly #byDeclarations = new Map<string, string>();

  /** A cell has its new format, unless its row or column was deleted. */
  forSheet(before: Section | undefined, after: Section | undefined): ClassOfCell {
    return (row, column) => {
      const side = row.after === undefined || column?.after === undefined ? "before" : "after";
      const grid = { before, after }[side]?.grid;
      return grid ? this.#classOf(formatOf(grid, cellAt(grid.rows, row[side], column?.[side]))) : "";
    };
  }

  /** For the classes given out so far. */
  get rules(): string {
    return Array.from(this.#byDeclarations, ([css, name]) => `.grid td.${name} { ${css}; }\n`).join("");
  }

  #classOf(format: Properties): string {
    const known = this.#byFormat.get(format);
    if (known !== undefined) return known;
    const css = [...colours(format), ...font(format), ...borders(format)].filter(Boolean).join("; ");
    const name = css && cached(this.#byDeclarations, css, () => `format-${this.#byDeclarations.size}`);
    const classes = fillOf(format) ? `${name}.filled` : name;
    this.#byFormat.set(format, classes);
    return classes;
  }
}

type Declarations = (string | false | undefined)[];

const colourIn = (value = ""): string | undefined => COLOUR.exec(value)?.[0].toLowerCase();

/** A pattern is drawn as the colour behind it. White is how people hide gridlines, so it counts as no fill. */
function fillOf({ fill }: Properties): string | undefined {
  const colour = colourIn(fill?.split(" on ").at(-1));
  return colour === WHITE ? undefined : colour;
}

function colours(format: Properties): Declarations {
  const [fill, ink] = [fillOf(format), colourIn(format["font colour"])];
  if (fill) {
    const text = readableOn(fill, ink ?? (readableOn(fill, BLACK) === BLACK ? BLACK : WHITE));
    return [`background: ${fill}`, `color: ${text}`, `--aside: ${text}`];
  }
  if (!ink || ink === BLACK) return [];
  return [`color: light-dark(${readableOn(LIGHT_WASH, ink)}, ${readableOn(DARK_WASH, ink)})`];
}

function font(format: Properties): Declarations {
  const isOn = (name: string): boolean => /^(on|single|double)/.test(format[name] ?? "");
  const family = FONT.exec(format.font ?? "")?.[0];
  const size = Math.min(Math.max(Number.parseFloat(format["font size"] ?? ""), SIZES.least), SIZES.most);
  const lines = [isOn("underline") && "underline", isOn("strikethrough") && "line-through"].filter(Boolean);
  return [
    isOn("bold") && "font-weight: 700",
    isOn("italic") && "font-style: italic",
    lines.length > 0 && `text-decoration: ${lines.join(" ")}`,
    family && `font-family: "${family}", system-ui, sans-serif`,
    size > 0 && `font-size: ${(size / SIZES.usual).toFixed(2)}em`,
    ALIGNMENTS.get(format.alignment ?? ""),
  ];
}

/** A left or top border is a shadow over the neighbour's edge, so that two cells share one line. */
function borders(format: Properties): Declarations {
  const [left, top, right, bottom] = ["left", "top", "right", "bottom"].map((edge) =>
    borderOf(format[`${edge} border`]),
  );
  const shadows = [left && `-${left.width}px 0 ${left.colour}`, top && `0 -${top.width}px ${top.colour}`];
  return [
    right && `border-right: ${right.width}px ${right.line} ${right.colour}`,
    bottom && `border-bottom: ${bottom.width}px ${bottom.line} ${bottom.colour}`,
    (left || top) && `box-shadow: ${shadows.filter(Boolean).join(", ")}`,
  ];
}

/** Excel names a border ("mediumDashed #FF0000"), and OpenDocument measures it ("1.76pt dashed #FF0000"). */
function borderOf(value = "none"): { width: number; line: string; colour: string } | undefined {
  if (value.startsWith("none")) return undefined;
  const line = /double/.test(value)
    ? "double"
    : /dash/i.test(value)
      ? "dashed"
      : /dot/.test(value)
        ? "dotted"
        : "solid";
  const isHeavy = /medium|thick/.test(value) || Number.parseFloat(value) > 1;
  const colour = colourIn(value) ?? BLACK;
  return {
    width: line === "double" ? 3 : isHeavy ? 2 : 1,
    line,
    colour: colour === WHITE ? "var(--paper)" : `light-dark(${colour}, ${readableOn(DARK_WASH, colour)})`,
  };
}
