// Each command at the usual size and at ten times that.
import { docx } from "../samples/docx.js";
import { Scratch, withZipdoc } from "../scratch.js";
import { reportGrowth, SCALES } from "./cost.js";
import { DOCUMENTS, HISTORIES } from "./scale-documents.js";
import { format } from "./support.js";

const COMPARING = {
  diff: "diff base.* ours.*",
  merge: "merge base.* ours.* theirs.* -o merged",
};
const EVERY_COMMAND = {
  clean: "clean base.* -o stored",
  smudge: "smudge stored -o restored",
  "clean --tidy all": "clean --tidy all base.* -o tidied",
  show: "show base.*",
  unpack: "unpack base.* -o folder",
  pack: "pack folder -o packed",
  "diff --html": "diff base.* ours.* --html page.html",
  ...COMPARING,
};

/** A repository of compressed documents, whose commits take turns at its files. */
function repository(files, commits) {
  const texts = HISTORIES["some edited"](50)[0];
  const stream = Array.from({ length: commits }, (_, commit) => {
    const blob = docx([...texts, `Version ${commit}`]);
    const header =
      `commit refs/heads/main\ncommitter Demo <demo@example.com> ${1e9 + commit} +0000\ndata 5\nEdit\n` +
      `M 100644 inline ${commit % files}.docx\ndata ${blob.length}\n`;
    return Buffer.concat([Buffer.from(header), blob]);
  });
  const scratch = Scratch.repository();
  scratch.run("git", ["fast-import", "--quiet"], { input: Buffer.concat(stream) });
  scratch.git("reset", "--hard");
  scratch.git("tag", "first", `main~${commits - 1}`);
  return scratch;
}

for (const { extension, items, usual, build } of DOCUMENTS) {
  for (const [history, textsOf] of Object.entries(HISTORIES)) {
    const scratches = SCALES.map((scale) => {
      const scratch = new Scratch();
      const versions = textsOf(usual * scale);
      for (const name of ["base", "ours", "theirs"])
        scratch.write(`${name}.${extension}`, build(versions.shift()));
      return scratch;
    });
    for (const [name, command] of Object.entries(history === "some edited" ? EVERY_COMMAND : COMPARING)) {
      const title = `\`${name}\`, ${extension} of ${format(usual)} ${items}, ${history}`;
      reportGrowth(title, scratches, command.replaceAll("*", extension));
    }
  }
}

const manyFiles = SCALES.map((scale) => repository(100 * scale, 100 * scale));
reportGrowth("`unpack`, 100 files", manyFiles, "unpack . -o .git/parts");
reportGrowth("`diff`, 100 files", manyFiles, "diff first main");
manyFiles.forEach(withZipdoc);
reportGrowth("`normalize --check`, 100 files", manyFiles, "normalize --check");
reportGrowth("`normalize`, 100 files", manyFiles, "normalize");

const manyCommits = SCALES.map((scale) => repository(10, 200 * scale));
reportGrowth("`migrate`, 200 commits", manyCommits, "migrate --yes");
