// The two promises to users, held against the released build itself: its interfaces keep working, and its stored data
// keeps its bytes. What has to be tried comes from that build's help, manual and output.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DOCUMENTS } from "../../scripts/fuzz/documents.js";
import { damageSteps, pick, withDamagedParts } from "../../scripts/fuzz/mutate.js";
import { entriesOf } from "../../scripts/fuzz/properties.js";
import { oddSheet } from "../../scripts/fuzz/rows.js";
import { docx } from "../../scripts/samples/docx.js";
import { ods, odsCell, odsRow } from "../../scripts/samples/ods.js";
import { seeded } from "../../scripts/samples/random.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { vbaProject } from "../../scripts/samples/vba.js";
import { xlsb } from "../../scripts/samples/xlsb.js";
import { sheetXml, xlsx } from "../../scripts/samples/xlsx.js";
import { describeWith } from "../support/programs.js";
import { describeWithRelease, releasedLauncher } from "../support/released.js";
import { LAUNCHER, repository } from "../support/sandbox.js";
import { budget, threads } from "../support/workbooks.js";

const text = (first, last) => docx([first, "Between", last]);
const FILES = {
  "a.docx": text("first", "last"),
  "ours.docx": text("our first", "last"),
  "theirs.docx": text("first", "their last"),
  "rival.docx": text("another first", "last"),
  "damaged.docx": text("first", "last").subarray(0, 300),
  "cells.xlsx": DOCUMENTS.xlsx("first", "last"),
  "notes.xlsx": budget("a", threads({ A1: "note" })),
  "runs.ods": ods({
    A: [
      odsRow(
        [odsCell('table:number-columns-repeated="20"', "<text:p>a</text:p>")],
        'table:number-rows-repeated="20"',
      ),
    ],
  }),
};

/** Scripts that a user could have written. A line is an exit code and a command, which is zipdoc's unless it is git's. */
const SCRIPTS = {
  files: `
    0 --version
    0 -V
    0 clean a.docx --output stored.docx --verbose --tidy all
    0 clean a.docx -v -o stored.docx
    0 clean damaged.docx
    2 clean a.docx --strict --max-size 1K
    0 smudge stored.docx --output back.docx --verbose --level 9
    2 smudge stored.docx -v -o back.docx --strict --max-size 1K
    0 show a.docx --as text
    0 show a.docx --as xml
    0 show a.docx --as html
    0 show a.docx --as meta
    0 show a.docx --as type
    0 show a.docx --as json
    0 show cells.xlsx --as json
    0 show notes.xlsx --as json
    0 show runs.ods --as json
    2 show missing.docx
    0 diff a.docx ours.docx --stat --color=always
    0 diff a.docx ours.docx --xml --color=never
    0 diff a.docx ours.docx --html page.html --color=auto
    0 diff a.docx ours.docx --tool cat --no-color
    1 diff a.docx ours.docx --exit-code
    1 diff a.docx ours.docx --quiet
    0 diff a.docx back.docx --quiet
    0 merge a.docx ours.docx theirs.docx --output both.docx
    1 merge a.docx ours.docx rival.docx -o marked.docx
    0 merge a.docx ours.docx rival.docx -o won.docx --ours
    0 merge a.docx ours.docx rival.docx -o lost.docx --theirs --path a.docx
    1 merge a.docx ours.docx theirs.docx -o large.docx --max-size 1K
    0 unpack a.docx --output parts --tidy indent
    0 unpack ours.docx -o parts --force
    2 unpack theirs.docx --max-size 1K
    0 pack parts --output packed.docx
    0 pack parts -o rival.docx --force`,
  repository: `
    0 git rm -q damaged.docx
    1 doctor
    0 install --force
    0 track --tidy noise *.docx
    0 track --no-tidy *.docx
    0 track *.extra
    0 track
    0 untrack *.extra
    0 git add .gitattributes
    1 normalize --check --json
    0 normalize --json
    0 git commit -m Normalize
    0 normalize --check
    0 doctor --fix
    0 show a.docx --cache
    0 git mv -f ours.docx a.docx
    1 diff --cached --exit-code
    1 diff --staged --exit-code
    0 git commit -m Edit
    0 migrate --dry-run --tidy all
    0 migrate --yes --from-lfs
    0 migrate --undo --yes
    0 filter-process --level 1
    0 uninstall --attributes
    0 install --global
    0 uninstall --global`,
  folders: `
    0 install
    0 track --folder a.docx
    0 sync
    0 sync --keep document a.docx
    0 sync --keep folder a.docx
    0 hook pre-commit
    0 git commit -am Folders
    0 hook prepare-commit-msg
    0 hook post-commit
    0 hook post-checkout
    0 hook post-merge
    0 hook post-rewrite
    0 hook post-index-change`,
};
const MERCURIAL_SCRIPT = `
    0 install --hg --global
    0 hg-process 1
    0 uninstall --hg --global`;

const linesOf = (script) =>
  script
    .trim()
    .split("\n")
    .map((line) => line.trim().split(" "));
const helpOf = (...command) =>
  `${execFileSync(process.execPath, [releasedLauncher(), ...command, "--help"])}`;
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => !/^\.git\//.test(name) && statSync(join(folder, name)).isFile())
    .sort();

/** A repository that has no zipdoc yet, with a function `build` that runs the one at `launcher`. */
function repositoryFor(launcher) {
  const repo = repository({ install: false });
  return Object.assign(repo, { build: (...args) => repo.must(process.execPath, [launcher, ...args]) });
}

/** What a script could rely on after each line: the exit code, any output, the fields of JSON, and the files made. */
function observe(launcher, script) {
  const repo = repositoryFor(launcher).commit(FILES);
  return linesOf(script).flatMap(([expected, ...words]) => {
    const [program, ...args] = words[0] === "git" ? words : [process.execPath, launcher, ...words];
    const input = words[0] === "filter-process" ? "0016git-filter-client\n000eversion=2\n00000000" : "";
    const { status, stdout, stderr } = repo.run(program, args, { input });
    const command = words.join(" ");
    expect(status, `${launcher} ${command}: ${stderr}`).toBe(Number(expected));
    const facts = [
      ...(stdout ? ["prints"] : []),
      ...(/json/.test(command) ? fieldsOf(JSON.parse(stdout)) : []),
      ...readdirSync(repo.root).filter((name) => name !== ".gitignore"),
    ];
    return facts.map((fact) => `${command}: ${fact}`);
  });
}

/** Such as ".sections[].title is string". */
function fieldsOf(value, path = "") {
  if (Array.isArray(value))
    return [`${path} is array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (value === null || typeof value !== "object") return [`${path} is ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, `${path}.${key}`));
}

function expectSameBehaviour(script) {
  const ours = new Set(observe(LAUNCHER, script));
  expect(observe(releasedLauncher(), script).filter((fact) => !ours.has(fact))).toEqual([]);
}

describeWithRelease("the released interfaces", () => {
  test("each command, flag and choice in the released help is tried by a script", () => {
    const lines = [...Object.values(SCRIPTS), MERCURIAL_SCRIPT].flatMap(linesOf);
    const commands = helpOf().match(/(?<=^ {2})(?!help|zipdoc)[a-z][\w-]+/gm);
    expect(commands).toContain("merge");
    for (const command of commands) {
      const help = helpOf(command);
      const flags = help.match(/(?<=^ {2}(-\w, )?)--?[\w-]+/gm).filter((flag) => !/^(-h|--help)$/.test(flag));
      const choices = help.match(/(?<=choices:[^)]*")[\w-]+(?=")/g) ?? [];
      const tried = lines
        .filter((words) => words[1] === command)
        .flatMap((words) => words.join("=").split("="));
      expect(tried, command).toEqual(expect.arrayContaining([command, ...flags, ...choices]));
    }
  });

  test.each(Object.keys(SCRIPTS))("a script for %s works as it did", (name) =>
    expectSameBehaviour(SCRIPTS[name]),
  );

  describeWith(["hg"], "with Mercurial", () => {
    test("a script works as it did", () => expectSameBehaviour(MERCURIAL_SCRIPT));
  });

  describeWith(["git-lfs"], "with Git LFS", () => {
    const RULES = [
      "*.docx filter=zipdoc diff=zipdoc merge=zipdoc -text",
      "ours.docx zipdoc-max-size=1K diff=zipdoc-xml",
      "theirs.docx zipdoc-tidy=indent",
      "rival.docx zipdoc-lfs=1K",
    ];

    test("each attribute in the released manual does what it did", () => {
      const manual = readFileSync(join(releasedLauncher(), "../../docs/commands.md"), "utf8");
      const attributes = manual
        .split("## Attributes")[1]
        .match(/(?<=^\| `)(\w+=zipdoc[\w-]*|zipdoc-[\w-]+)/gm);
      // `track --folder` sets that one, in the script for folders.
      expect(attributes.filter((attribute) => !RULES.join().includes(attribute))).toEqual(["zipdoc-folder"]);

      const [released, ours] = [releasedLauncher(), LAUNCHER].map((launcher) => {
        const repo = repositoryFor(launcher);
        repo.git("lfs", "install", "--local");
        repo.build("install");
        repo.commit({ ...FILES, ".gitattributes": RULES.join("\n") });
        const blobs = repo.git("ls-files", "--stage");
        expect(repo.git("show", "--", "a.docx")).toContain("\n+Between\n");
        expect(repo.git("show", "--", "ours.docx")).toContain("<w:body>");
        repo.git("checkout", "-b", "topic");
        repo.commit({ "a.docx": FILES["theirs.docx"] }).git("checkout", "main");
        repo.commit({ "a.docx": FILES["ours.docx"] }).git("merge", "topic");
        expect(repo.build("show", "a.docx").stdout).toMatch(/our first.*their last/s);
        return blobs;
      });
      expect(ours).toBe(released);
    });
  });
});

const CHAIN = { type: "spreadsheetml.calcChain", data: sheetXml("calcChain", '<c r="B1" i="1"/>') };
const NOISY =
  '<w:p w:rsidR="00A1"><w:proofErr w:type="spellStart"/><w:r><w:t>Sp</w:t></w:r><w:r><w:t>lit</w:t></w:r></w:p>';
const STORED = {
  ...Object.fromEntries(
    Object.entries(DOCUMENTS).map(([type, make]) => [`plain.${type}`, make("first", "lást")]),
  ),
  "noisy.docm": docx([NOISY], {
    parts: { "word/vbaProject.bin": { data: vbaProject({ Module1: "Sub A()\nEnd Sub\n" }) } },
  }),
  "chain.xlsx": xlsx(
    { A: [[1, { formula: "A1*2", value: 2 }], [], ["Text", null, "Text"]] },
    { links: { chain: ["calcChain", "calcChain.xml"] }, parts: { "xl/calcChain.xml": CHAIN } },
  ),
  "binary.xlsb": xlsb({ Data: [["Text", 1]] }),
  "nested.zip": zipOf({
    "folder/": "",
    "inner.docx": FILES["a.docx"],
    "é?.txt": "a\r\nb",
    ".gitignore": "*",
  }),
};

/** The parts in order, and those of a zip inside it likewise. */
async function partsOf(document) {
  const entries = await entriesOf(document);
  return Promise.all(
    entries.map(async ([name, data]) => [name, name.endsWith(".docx") ? await partsOf(data) : data]),
  );
}

describeWithRelease("the released stored data", () => {
  test("blobs have the same bytes under each tidy rule, and are checked out whole", async () => {
    const rules = /apply tidy rules: (.*?), or all/s.exec(helpOf("clean"))[1].split(/,\s+/).concat("all");
    const attributes = ["*/* filter=zipdoc -text", ...rules.map((rule) => `${rule}/* zipdoc-tidy=${rule}`)];
    const folders = ["untidied", ...rules];
    const paths = folders.flatMap((folder) => Object.keys(STORED).map((name) => [folder, name]));
    const [released, ours] = [releasedLauncher(), LAUNCHER].map((launcher) => {
      const repo = repositoryFor(launcher);
      repo.build("install");
      for (const [folder, name] of paths) repo.write(`${folder}/${name}`, STORED[name]);
      return repo.commit({ ".gitattributes": attributes.join("\n") });
    });
    expect(ours.git("ls-files", "--stage")).toBe(released.git("ls-files", "--stage"));
    const trees = folders.map((folder) => released.git("rev-parse", `HEAD:${folder}`));
    expect(new Set(trees).size, "each rule has something to change").toBe(folders.length);

    // So our repository holds the released build's blobs.
    for (const repo of [released, ours]) repo.git("checkout-index", "--all", "--prefix=../checkout/");
    for (const [folder, name] of paths) {
      const checkedOut = (repo) => partsOf(repo.read(`../checkout/${folder}/${name}`));
      const expected = folder === "untidied" ? partsOf(STORED[name]) : checkedOut(released);
      expect(await checkedOut(ours), `${folder}/${name}`).toEqual(await expected);
    }
  });

  test("damaged and oddly spelled documents are tidied to the same bytes too", async () => {
    const [random, files] = [seeded(1), { ".gitattributes": "*.zip filter=zipdoc -text zipdoc-tidy=all" }];
    for (let index = 0; index < 100; index++) {
      const { xml, withSheet } = await oddSheet(random);
      const sound = pick(random, Object.values(STORED));
      files[`sheet${index}.zip`] = withSheet(xml);
      files[`other${index}.zip`] = await withDamagedParts(sound, await damageSteps(random, sound));
    }
    const [released, ours] = [releasedLauncher(), LAUNCHER].map((launcher) => {
      const repo = repositoryFor(launcher);
      repo.build("install");
      return repo.commit(files).git("ls-files", "--stage");
    });
    expect(ours).toBe(released);
  });

  test.each([[[]], [["--tidy", "all"]]])(
    "folders have the same bytes with the flags %j, and are packed whole",
    async (flags) => {
      const [released, ours] = [releasedLauncher(), LAUNCHER].map((launcher) => {
        const repo = repositoryFor(launcher);
        for (const [name, content] of Object.entries(STORED)) repo.write(name, content);
        repo.build("unpack", ...Object.keys(STORED), ...flags);
        return repo;
      });
      const contents = (repo) => filesIn(repo.root).map((name) => [name, repo.read(name).toString("latin1")]);
      expect(contents(ours)).toEqual(contents(released));

      for (const name of flags.length ? ["noisy.docm", "chain.xlsx"] : Object.keys(STORED)) {
        released.ok("pack", `${name}.d`, "-o", `ours-${name}`);
        if (flags.length) released.build("pack", `${name}.d`, "-o", `released-${name}`);
        const expected = flags.length ? released.read(`released-${name}`) : STORED[name];
        expect(await partsOf(released.read(`ours-${name}`)), name).toEqual(await partsOf(expected));
      }
    },
  );
});
