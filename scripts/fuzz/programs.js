// Targets for what other programs write or read: git's attributes and config, poppler's output, and our own state.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { linesOf, rasterOf } from "../../src/cli/diff/pictures/poppler.ts";
import { comparePages } from "../../src/diff/pictures/compare-pages.ts";
import { CONVERSIONS } from "../../src/git/conversions.ts";
import { readLedger } from "../../src/git/folders/legacy/ledger.ts";
import { mergeLabels } from "../../src/git/merge-labels.ts";
import { Resolutions } from "../../src/git/resolutions.ts";
import { Git } from "../../src/git/run.ts";
import { AttributesFile, exactPattern, formatRule } from "../../src/git/setup/attributes-file.ts";
import { readConfig } from "../../src/git/setup/config.ts";
import { restoreDiffs } from "../../src/git/setup/merge-rules.ts";
import { isSideName } from "../../src/merge/conflict-marks.ts";
import { bufferSource, readAll } from "../../src/support/bytes.ts";
import { withTemporaryFolder } from "../../src/support/files.ts";
import { mutateBytes, phrase, pick } from "./mutate.js";
import { unlessRefused } from "./properties.js";

const git = (args, input) => execFileSync("git", args, { input, stdio: "pipe", encoding: "utf8" });

function inRepository(action) {
  return withTemporaryFolder(async (folder) => {
    const before = process.cwd();
    process.chdir(folder);
    try {
      git(["init", "--template="]);
      await action();
    } finally {
      process.chdir(before);
    }
  });
}

const NAME_WORDS = [
  "a",
  ".slx",
  " ",
  "\t",
  "\n",
  '"',
  "\\",
  "#",
  "!",
  "*",
  "[",
  "]",
  "é",
  "\u00a0",
  "\u3000",
  "\u2028",
];
const PATTERNS = [
  "*.slx",
  "*",
  '"a b.slx"',
  '"a',
  "a\u00a0b.slx",
  "a\u3000b.slx",
  "[attr]m",
  "#",
  '"\\141.slx"',
];
const ATTRIBUTES = ["filter=zipdoc", "merge=other", "binary", "-diff", "!merge", "m", "-m", "x=é", "#", "\r"];
const PATHS = ["a.slx", "a b.slx", "a\u00a0b.slx", "a\u3000b.slx", "a"];

/** git is the judge: the rules that we read, written out again, mean what the file meant. */
export function attributes(random) {
  const some = (make) => Array.from({ length: 1 + random.below(4) }, make);
  const gap = () => pick(random, [" ", "\t", "  "]);
  const line = () =>
    pick(random, ["", gap()]) +
    pick(random, PATTERNS) +
    some(() => gap() + pick(random, ATTRIBUTES)).join("");
  const meaning = (text, names = ["--all"], paths = PATHS) => {
    writeFileSync(".gitattributes", text);
    const fields = git(["check-attr", "-z", "--stdin", ...names], paths.join("\0")).split("\0");
    return fields
      .flatMap((_, index) => (index % 3 === 2 ? fields.slice(index - 2, index + 1).join() : []))
      .sort();
  };
  return inRepository(() => {
    const text = pick(random, ["", "", "\ufeff"]) + some(line).join(pick(random, ["\n", "\r\n"]));
    const [all, merges] = [meaning(text), meaning(text, ["merge", "filter"])];
    const file = new AttributesFile(".gitattributes");
    assert.deepEqual(meaning(file.rules().map(formatRule).join("\n")), all, JSON.stringify(text));
    restoreDiffs([file]);
    assert.deepEqual(meaning(file.lines.join("\n"), ["merge", "filter"]), merges, JSON.stringify(text));

    const path = `a${phrase(random, NAME_WORDS).slice(0, 100)}`;
    assert.deepEqual(meaning(`${exactPattern(path)} x`, ["x"], [path]), [`${path},x,set`]);
  });
}

export function config(random) {
  return inRepository(() => {
    const key = `filter.a${phrase(random, ["A", ".", " ", '"', "\\", "=", "é"]).slice(0, 100)}.clean`;
    const value = phrase(random, NAME_WORDS);
    git(["config", "--", key, value]);
    assert.equal(readConfig(new Git()).get(key), value);
  });
}

/** Whatever has become of the file, `resolve` gets choices that it can use, or says what to do. */
export function resolutions(random) {
  const versions = { base: Buffer.from("a"), ours: Buffer.from("b"), theirs: Buffer.from("c") };
  return inRepository(() => {
    const stored = new Resolutions("a.docx", versions);
    stored.write(new Map([[1, "ours"]]));
    const folder = ".git/zipdoc/resolutions";
    const path = join(folder, readdirSync(folder)[0]);
    const odd = () =>
      pick(random, [null, 1, "ours", "mine", {}, [], [1], [[1, "mine"]], [["1", "ours"]], [null]]);
    const edited = JSON.stringify(
      pick(random, [odd(), { ...JSON.parse(readFileSync(path)), choices: odd() }]),
    );
    writeFileSync(path, pick(random, [edited, mutateBytes(random, readFileSync(path))]));
    return unlessRefused(() => {
      for (const [number, side] of stored.read())
        assert(typeof number === "number" && /^(ours|theirs)$/.test(side));
    });
  });
}

/** Whatever has become of the file that an older zipdoc kept, `sync` gets entries that it can use, or says what to do. */
export function ledger(random) {
  const entry = { document: "a", folder: "b", isCommitted: true };
  const odd = () => pick(random, [null, 1, "a", {}, [], entry, { ...entry, folder: null }]);
  const edited = JSON.stringify(pick(random, [odd(), [odd()], [[odd(), odd()]], [["a.docx", odd()]]]));
  const sound = Buffer.from(JSON.stringify([["a.docx", entry]]));
  return inRepository(() => {
    writeFileSync(".git/zipdoc-folders.json", pick(random, [edited, mutateBytes(random, sound)]));
    return unlessRefused(() => {
      for (const [path, { document, folder }] of readLedger(new Git()))
        assert.deepEqual([typeof path, typeof document, typeof folder], ["string", "string", "string"]);
    });
  });
}

/** git is the judge: what we make of a blob for its conversion of line ends, it converts to that blob. */
export function lineEnds(random) {
  const blob = `\0${phrase(random, ["\r", "\n", "\r\n", "a", "\x1a"])}`;
  const { invert } = CONVERSIONS.find(({ causes }) => causes.includes("text"));
  return inRepository(() => {
    writeFileSync(".gitattributes", `* ${pick(random, ["text", "eol=lf", "eol=crlf", "crlf=input"])}`);
    const input = readAll(invert(bufferSource(Buffer.from(blob))));
    const id = git(["hash-object", "-w", "--stdin", "--path=a"], input).trim();
    assert.equal(git(["cat-file", "blob", id]), blob);
  });
}

/** The names in conflict marks are fit for XML, whatever git's notes on a merge or a rebase hold. */
export function labels(random) {
  const notes = {
    MERGE_MSG: `Merge branch '${phrase(random, NAME_WORDS)}' into main\n`,
    "rebase-merge/done": `pick ${pick(random, ["HEAD", "--all", "0123abc"])} Subject\n`,
  };
  return inRepository(() => {
    git(["-c", "user.name=A", "-c", "user.email=a@example.com", "commit", "--allow-empty", "-m", "First"]);
    if (random.below(2)) writeFileSync(".git/MERGE_HEAD", git(["rev-parse", "HEAD"]));
    mkdirSync(".git/rebase-merge");
    for (const [name, text] of Object.entries(notes))
      writeFileSync(join(".git", name), mutateBytes(random, Buffer.from(text)));
    for (const label of Object.values(mergeLabels()))
      assert(isSideName(label) && !/\p{C}/u.test(label), label);
  });
}

const LISTING = Buffer.from(
  'width="600.0" height="800.0"><line xMin="10.0" yMin="20.0" xMax="90.0" yMax="30.0"><word xMin="10.0">Page</word>' +
    '<word xMin="50.0">1</word></line><line xMin="10.0" yMin="400.0" xMax="90.0" yMax="410.0"><word>Text</word></line>',
);
const RASTER = Buffer.concat([Buffer.from("P6\n12 16\n255\n"), Buffer.alloc(12 * 16 * 3, 0xff)]);

/** The marks on a page are places, whatever poppler wrote. */
export function poppler(random) {
  const page = (listing, raster) => ({
    number: 1,
    lines: linesOf(`${listing}`),
    raster: () => rasterOf(raster),
  });
  const damagedHeader = Buffer.concat([mutateBytes(random, RASTER.subarray(0, 16)), RASTER.subarray(16)]);
  const raster = pick(random, [damagedHeader, mutateBytes(random, RASTER)]);
  return unlessRefused(() => {
    const { changed } = comparePages(
      [page(LISTING, RASTER)],
      [page(mutateBytes(random, LISTING), raster)],
      true,
    );
    for (const box of changed.flatMap(({ before, after }) =>
      [before, after].flatMap((side) => side?.marks ?? []),
    ))
      assert([box.left, box.top, box.right, box.bottom].every(Number.isFinite), JSON.stringify(box));
  });
}
