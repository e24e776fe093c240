import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { docx, picture, table } from "../../scripts/samples/docx.js";
import { odfPicture, odfTable, odt } from "../../scripts/samples/odf.js";
import { png } from "../../scripts/samples/png.js";
import { merged } from "../support/merge.js";
import { readableLines, rewritten, textView } from "../support/text-view.js";

// A model document is a list of blocks. Every word is unique, so each edit can be looked for in the result.
const BASE = [
  ...[0, 1, 2].map((block) => ({ words: [0, 1, 2, 3].map((word) => `b${block}w${word}`) })),
  { colour: 1 },
  { rows: [0, 1, 2].map((row) => [`r${row}a`, `r${row}b`]) },
  ...[3, 4].map((block) => ({ words: [0, 1, 2].map((word) => `b${block}w${word}`) })),
];
const KINDS = [
  "replace",
  "add word",
  "bold",
  "add paragraph",
  "delete",
  "move",
  "picture",
  "add row",
  "cell",
];
const EDITS = fc.array(fc.record({ kind: fc.constantFrom(...KINDS), at: fc.nat(20), within: fc.nat(20) }), {
  minLength: 1,
  maxLength: 3,
});

function edited(edits, side) {
  const blocks = structuredClone(BASE);
  edits.forEach(({ kind, at, within }, number) => {
    const fresh = `${side}${number}`;
    const index = at % blocks.length;
    const { words } = blocks[index];
    const rows = blocks.find((block) => block.rows)?.rows;
    const word = within % (words?.length ?? 1);
    if (kind === "replace") words?.splice(word, 1, fresh);
    if (kind === "add word") words?.splice(word, 0, fresh);
    if (kind === "bold" && words && !words.some((text) => text.includes("*")))
      words[word] = `**${words[word]}**`;
    if (kind === "add paragraph") blocks.splice(index, 0, { words: [fresh] });
    if (kind === "delete") blocks.splice(index, 1);
    if (kind === "move" && words) blocks.splice(within % blocks.length, 0, ...blocks.splice(index, 1));
    if (kind === "picture") blocks.splice(index, 0, { colour: side.charCodeAt(0) * 256 + number });
    if (kind === "add row") rows?.splice(at % 3, 0, [fresh, `${fresh}x`]);
    if (kind === "cell") rows?.[at % 3].splice(within % 2, 1, fresh);
  });
  return blocks;
}

function builder(tableOf, pictureOf, assemble) {
  return (blocks) => {
    const colours = blocks.flatMap(({ colour }) => colour ?? []);
    const markup = ({ words, rows, colour }) =>
      words?.join(" ") ?? (rows ? tableOf(rows) : pictureOf(colours.indexOf(colour)));
    return assemble(
      blocks.map(markup),
      colours.map((colour) => png(colour)),
    );
  };
}

const FORMATS = {
  docx: builder(
    table,
    (number) => picture(`rId${number}`, number + 1),
    (blocks, pictures) =>
      docx(blocks, {
        links: Object.fromEntries(
          pictures.map((_, number) => [`rId${number}`, ["image", `media/${number}.png`]]),
        ),
        parts: Object.fromEntries(pictures.map((data, number) => [`word/media/${number}.png`, { data }])),
      }),
  ),
  odt: builder(
    odfTable,
    (number) => odfPicture(`Pictures/${number}.png`),
    (blocks, pictures) =>
      odt(blocks, {
        parts: Object.fromEntries(pictures.map((data, number) => [`Pictures/${number}.png`, data])),
      }),
  ),
};

/** Each word and picture digest, and each bold word once more. */
async function factsOf(bytes) {
  const text = (await readableLines(bytes)).join("\n");
  const bold = [...text.matchAll(/\*\*(.+?)\*\*/g)].flatMap(([, phrase]) =>
    phrase.split(" ").map((word) => `*${word}`),
  );
  return [...(text.match(/\b([brot]\d\w*|[\da-f]{8})\b/g) ?? []), ...bold];
}

describe.each(Object.entries(FORMATS))("random edits to a %s", (_, build) => {
  test("every edit is in the result or is reported, and a clean result has nothing else", async () => {
    let cleanMerges = 0;
    const property = fc.asyncProperty(EDITS, EDITS, async (ourEdits, theirEdits) => {
      const versions = [BASE, edited(ourEdits, "o"), edited(theirEdits, "t")].map(build);
      const { bytes, conflicts } = await merged(...versions);
      const [base, ours, theirs, result] = await Promise.all([...versions, bytes].map(factsOf));
      const news = [...new Set([...ours, ...theirs])].filter((fact) => !base.includes(fact));
      // Bold on a word that the other side replaced passes to the new words.
      const passedOn = news.filter((fact) => fact.startsWith("*") && !result.includes(fact.slice(1)));
      const heirs = result.filter((fact) => /^\*[ot]/.test(fact) && !news.includes(fact));
      expect(heirs.length > 0).toBe(passedOn.length > 0);
      const added = [...news.filter((fact) => !passedOn.includes(fact)), ...heirs];
      expect(conflicts.filter(({ isMarked }) => !isMarked)).toEqual([]);
      expect(added.filter((fact) => !result.includes(fact))).toEqual([]);
      if (conflicts.length) return;
      cleanMerges++;
      const kept = base.filter((fact) => ours.includes(fact) && theirs.includes(fact));
      expect(result.toSorted()).toEqual([...kept, ...added].sort());
    });
    await fc.assert(property, { seed: 5, numRuns: Number(process.env.ZIPDOC_RUNS ?? 300) });
    expect(cleanMerges).toBeGreaterThan(150);
  });

  test("merging with a side that was only saved again gives the other side", async () => {
    const base = build(BASE);
    const resaved = rewritten(base, (xml) => xml.replace("?>", "?><!-- saved again -->"));
    const property = fc.asyncProperty(EDITS, async (edits) => {
      const changed = build(edited(edits, "t"));
      for (const sides of [
        [resaved, changed],
        [changed, resaved],
      ]) {
        const { bytes, conflicts } = await merged(base, ...sides);
        expect([await textView(bytes), conflicts]).toEqual([await textView(changed), []]);
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 100 });
  });
});
