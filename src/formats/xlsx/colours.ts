import { words } from "../../flow/vocabulary.ts";
import type { XmlElement } from "../../xml/tree.ts";

export const BLACK = "#000000";

/** A workbook counts the light colours of its theme before the dark ones. */
const THEME_ORDER = [
  ...words("lt1 dk1 lt2 dk2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink"),
];
/** The default of `indexedColors` in ECMA-376. The last two are the system's text and window. */
const PALETTE = `
  000000 FFFFFF FF0000 00FF00 0000FF FFFF00 FF00FF 00FFFF 000000 FFFFFF FF0000 00FF00 0000FF FFFF00 FF00FF 00FFFF
  800000 008000 000080 808000 800080 008080 C0C0C0 808080 9999FF 993366 FFFFCC CCFFFF 660066 FF8080 0066CC CCCCFF
  000080 FF00FF FFFF00 00FFFF 800080 800000 008080 0000FF 00CCFF CCFFFF CCFFCC FFFF99 99CCFF FF99CC CC99FF FFCC99
  3366FF 33CCCC 99CC00 FFCC00 FF9900 FF6600 666699 969696 003366 339966 003300 333300 993300 993366 333399 333333
  000000 FFFFFF`
  .trim()
  .split(/\s+/);

/** Spells colours as `#RRGGBB`, since one program saves a place in the theme or palette where another saves the colour. */
export class Colours {
  readonly #theme: readonly (string | undefined)[];
  readonly #palette: readonly (string | undefined)[];

  constructor(styles: XmlElement | undefined, theme: XmlElement | undefined) {
    const scheme = theme?.child("a:themeElements", "a:clrScheme");
    this.#theme = THEME_ORDER.map((name) => {
      const { lastClr, val } = scheme?.child(`a:${name}`)?.elements()[0]?.attributes ?? {};
      return lastClr ?? val;
    });
    this.#palette =
      styles
        ?.child("colors", "indexedColors")
        ?.elements()
        .map(({ attributes }) => attributes.rgb) ?? [];
  }

  /** Undefined for the automatic colour. */
  of(element: XmlElement | undefined): string | undefined {
    const { rgb, theme, indexed, tint } = element?.attributes ?? {};
    const digits =
      this.#theme[Number(theme)] ?? rgb ?? this.#palette[Number(indexed)] ?? PALETTE[Number(indexed)];
    if (digits === undefined) return theme && `theme colour ${theme}${Number(tint) ? ` tinted ${tint}` : ""}`;
    // Excel ignores the alpha channel.
    const opaque = digits.slice(-6);
    return `#${Number(tint) ? tinted(opaque, Number(tint)) : opaque}`.toUpperCase();
  }
}

/** CT_Color: a tint moves the lightness towards black or white, and keeps hue and saturation. */
function tinted(digits: string, tint: number): string {
  const channels = Array.from(Buffer.from(digits, "hex"), (byte) => byte / 255);
  const before = (Math.max(...channels) + Math.min(...channels)) / 2;
  const after = tint < 0 ? before * (1 + tint) : before + (1 - before) * tint;
  const widestChroma = (lightness: number): number => 1 - Math.abs(2 * lightness - 1);
  const scale = widestChroma(after) / (widestChroma(before) || 1);
  return Buffer.from(
    channels.map((channel) => Math.round((after + (channel - before) * scale) * 255)),
  ).toString("hex");
}
