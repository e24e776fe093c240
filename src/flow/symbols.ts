// A symbol font has no Unicode characters: Office stores the glyph's number, plus U+F000.
const PRIVATE_BASE = 0xf000;
/** Older documents have the bare number. Below 128, that is more likely a letter in another of the run's fonts. */
const GLYPH_NUMBER = /[\uf020-\uf0ff\u00a1-\u00ff]/g;

/** Runs of glyphs, by the number of the first. Wingdings has those that documents commonly use. */
const FONTS = new Map([
  [
    "symbol",
    glyphs({
      32: " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼",
      161: "ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…",
      192: "ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨",
      229: "∑",
      241: "⟩∫",
    }),
  ],
  [
    "wingdings",
    glyphs({
      34: "✂",
      40: "☎✆✉",
      54: "⌛⌨",
      67: "👍👎☜☞☝☟✋☺😐☹💣☠",
      108: "●❍■□",
      113: "❑❒⬧⧫◆❖⬥⌧",
      128: "⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿·•",
      167: "▪◻",
      171: "★",
      216: "➢",
      223: "←→↑↓↖↗↙↘⬅➔⬆⬇",
      239: "⇦⇨⇧⇩⬄⇳",
      251: "✗✓☒☑",
    }),
  ],
  ["wingdings 2", glyphs({ 79: "✗✓☒☑", 163: "☐" })],
]);

/** The text with Unicode's characters for those of the first symbol font among `fonts`. Unknown ones stay. */
export function withUnicodeSymbols(text: string, ...fonts: readonly (string | undefined)[]): string {
  return text.replace(GLYPH_NUMBER, (character) => {
    const names = fonts.flatMap((font) => font?.toLowerCase().split(", ") ?? []);
    const font = names.map((name) => FONTS.get(name)).find(Boolean);
    return font?.get(character.charCodeAt(0) % PRIVATE_BASE) ?? character;
  });
}

function glyphs(runs: Readonly<Record<number, string>>): Map<number, string> {
  return new Map(
    Object.entries(runs).flatMap(([first, run]) =>
      Array.from(run, (glyph, index) => [Number(first) + index, glyph] as const),
    ),
  );
}
