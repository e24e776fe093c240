import { readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { expect, test } from "vitest";
import { CORPUS, corpusFiles, describeCorpus } from "../support/corpus.js";
import { cleaned, smudged } from "../support/filters.js";
import { convert } from "../support/libreoffice.js";
import { contentsOf, isStored, partsOf, sha256 } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";

/** Told from the bytes, without zipdoc: not a zip, an encrypted ODF file, or one with Windows separators. */
function isUnusual(bytes) {
  if (bytes.toString("latin1", 0, 2) !== "PK") return true;
  return contentsOf(bytes).some(([name]) => name.includes("\\")) || isEncryptedOdf(bytes);
}

function isEncryptedOdf(bytes) {
  return /:encryption-data/.test(partsOf(bytes)["META-INF/manifest.xml"] ?? "");
}

describeCorpus(["python3"], "the filter on the corpus", () => {
  test.each([...corpusFiles("docs"), ...corpusFiles("zips")])("%s comes back whole", async (name) => {
    const original = readFileSync(join(CORPUS, name));
    const stored = await cleaned(original);
    const checkedOut = await smudged(stored);
    expect((await cleaned(checkedOut)).equals(stored)).toBe(true);
    if (checkedOut.equals(original)) {
      expect(name.startsWith("zips") || isUnusual(original)).toBe(true);
      return;
    }
    expect(isStored(stored)).toBe(true);
    expect(contentsOf(checkedOut)).toEqual(contentsOf(original));
  });
});

describeCorpus(["soffice"], "LibreOffice", () => {
  test("draws the same first page from the original, the stored and the checked-out form", async () => {
    const folder = sandbox();
    const samples = corpusFiles("histories").filter((name) => /001\.(docx|xlsx|pptx|od.)$/.test(name));
    const groups = [];
    for (const [index, name] of samples.entries()) {
      const original = readFileSync(join(CORPUS, name));
      const forms = [original, await cleaned(original), await smudged(await cleaned(original))];
      const names = forms.map((_, form) => `${index}-${form}${extname(name)}`);
      for (const [form, bytes] of forms.entries()) folder.write(names[form], bytes);
      groups.push(names);
    }
    const pageOf = convert(folder, "png", groups.flat());
    expect(groups.length).toBeGreaterThan(0);
    for (const names of groups)
      expect(new Set(names.map((name) => sha256(pageOf(name)))).size, names[0]).toBe(1);
  });
});
