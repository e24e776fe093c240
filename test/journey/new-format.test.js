// Runs the example of "Adding a format", so that the page cannot go out of date.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { FORMATS } from "../../src/formats/formats.ts";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";
import { PROJECT, sandbox } from "../support/sandbox.js";
import { readableLines, textView } from "../support/text-view.js";

async function addExampleFormat() {
  const folder = sandbox();
  const page = readFileSync(join(PROJECT, "docs/architecture.md"), "utf8");
  for (const [, name, code] of page.matchAll(/^\/\/ formats\/cards\/(\S+)\n(.*?)^```/gms)) {
    const inProject = (_, path) => JSON.stringify(join(PROJECT, "src/formats/cards", path));
    folder.write(name, code.replace(/"(\.\.\/[^"]+)"/g, inProject));
  }
  const outfile = folder.path("format.cjs");
  await build({ entryPoints: [folder.path("format.ts")], outfile, bundle: true, platform: "node" });
  FORMATS.push(createRequire(import.meta.url)(outfile).cards);
}

function deck(saved, ...texts) {
  const cards = texts.map((text, index) => `<card id="${index + 1}">${text}</card>`);
  return zipOf({ "cards.xml": `<cards saved="${saved}">${cards.join("")}</cards>`, "preview.png": saved });
}

test("the manual's example format shows and merges", async () => {
  await addExampleFormat();
  const base = deck("May", "Dig", "Sow");
  expect(await readableLines(base)).toEqual(["Dig", "Sow"]);
  expect(await textView(deck("June", "Dig", "Sow"))).toBe(await textView(base));

  const clean = await merged(
    base,
    deck("June", "Dig deep", "Sow", "Weed"),
    deck("July", "Dig", "Sow peas", "Pick"),
  );
  expect(clean.conflicts).toEqual([]);
  expect(partsOf(clean.bytes)).toEqual(partsOf(deck("June", "Dig deep", "Sow peas", "Weed", "Pick")));

  const { conflicts } = await merged(base, deck("June", "Dig", "Sow beans"), deck("July", "Dig", "Sow peas"));
  expect(conflicts).toMatchObject([{ place: "card 2", ours: "Sow beans", theirs: "Sow peas" }]);
});
