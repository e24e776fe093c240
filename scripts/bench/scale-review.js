// As the scale suite, for the commands that review changes and settle conflicts. `diff --pictures` needs LibreOffice.
import { docx } from "../samples/docx.js";
import { xlsx } from "../samples/xlsx.js";
import { Scratch, withZipdoc } from "../scratch.js";
import { reportGrowth, SCALES } from "./cost.js";
import { DOCUMENTS, HISTORIES } from "./scale-documents.js";
import { format } from "./support.js";

const FOLLOWED = "Followed";
const sentences = (count) => HISTORIES["some edited"](count)[0];
const atScales = (usual, make) => SCALES.map((scale) => make(usual * scale));

function sideBySide(extension, [base, ours]) {
  const scratch = new Scratch();
  scratch.write(`base.${extension}`, base);
  scratch.write(`ours.${extension}`, ours);
  return scratch;
}

/** A repository with one commit for each version of the file. */
function history(name, versions) {
  const stream = versions.flatMap((blob, index) => [
    Buffer.from(
      `commit refs/heads/main\ncommitter Demo <demo@example.com> ${1e9 + index} +0000\ndata 5\nEdit\n` +
        `M 100644 inline ${name}\ndata ${blob.length}\n`,
    ),
    blob,
  ]);
  const scratch = Scratch.repository();
  scratch.run("git", ["fast-import", "--quiet"], { input: Buffer.concat(stream) });
  return scratch;
}

/** A repository in which a merge has stopped at each of these files. */
function conflicted(names, [base, ours, theirs]) {
  const scratch = Scratch.repository(withZipdoc);
  function commit(version) {
    for (const name of names) scratch.write(name, version);
    scratch.git("add", "-A");
    scratch.git("commit", "-m", "Edit");
  }
  commit(base);
  scratch.git("checkout", "-b", "topic");
  commit(theirs);
  scratch.git("checkout", "main");
  commit(ours);
  scratch.run("sh", ["-c", "! git merge topic"]);
  return scratch;
}

/** Both sides edit here and there, and one item in twenty is in conflict. */
function disputed(count) {
  const versions = HISTORIES["some edited"](count);
  const contested = new Set(versions[0].filter((_, index) => index % 20 === 0));
  return versions.map((texts, version) =>
    texts.map((text) => (contested.has(text) ? `Draft${version} ${text}` : text)),
  );
}

for (const { extension, items, usual, build } of DOCUMENTS) {
  const title = (command) => `\`${command}\`, ${extension} of ${format(usual)} ${items}`;
  const isText = /docx|odt/.test(extension);
  const file = `a.${extension}`;

  for (const edits of ["some edited", "all rewritten"]) {
    const pairs = atScales(usual, (count) =>
      sideBySide(
        extension,
        HISTORIES[edits](count)
          .slice(0, 2)
          .map((texts) => build(texts)),
      ),
    );
    for (const flag of ["--json", "--markdown", ...(isText ? [`--redline ${file}`] : [])]) {
      const name = `${title(`diff ${flag.split(" ")[0]}`)}, ${edits}`;
      reportGrowth(name, pairs, `diff base.${extension} ours.${extension} ${flag}`);
    }
  }

  const histories = atScales(usual, (count) =>
    history(
      file,
      HISTORIES["some edited"](count).map((texts) => build(texts)),
    ),
  );
  reportGrowth(
    title("log"),
    histories,
    `log ${file} ${items === "rows" ? "--cell A1" : `--text ${FOLLOWED}`}`,
  );

  const merges = atScales(usual, (count) =>
    conflicted(
      [file],
      disputed(count).map((texts) => build(texts)),
    ),
  );
  reportGrowth(title("resolve --check"), merges, "resolve --check", /still holds/);
  reportGrowth(title("resolve --take"), merges, "resolve --take 1=theirs", /conflicts? left/);
}

for (const [file, build, flag] of [
  ["a.docx", docx, `--text ${FOLLOWED}`],
  ["a.xlsx", (texts) => xlsx({ Data: texts.map((text) => [text, text.length]) }), "--cell A1"],
]) {
  const texts = sentences(100);
  const versionOf = (_, index) => build([`${FOLLOWED} through version ${index}`, ...texts]);
  const histories = atScales(100, (length) => history(file, Array.from({ length }, versionOf)));
  reportGrowth(`\`log ${flag.split(" ")[0]}\`, 100 versions`, histories, `log ${file} ${flag}`);
}

const manyFiles = atScales(5, (length) =>
  conflicted(
    Array.from({ length }, (_, index) => `${index}.docx`),
    disputed(40).map((texts) => docx(texts)),
  ),
);
for (const command of ["resolve --check", "resolve --list"])
  reportGrowth(`\`${command}\`, 5 files`, manyFiles, command);

const manyFolders = atScales(20, (count) => {
  const scratch = Scratch.repository(withZipdoc);
  const saveAll = (last) => {
    for (let index = 0; index < count; index++)
      scratch.write(`${index}.docx`, docx([...sentences(50), last]));
  };
  saveAll("First");
  scratch.git("add", "-A");
  scratch.zipdoc("track", "--folder", "*.docx");
  scratch.git("commit", "-am", "Folders");
  saveAll("Second");
  return scratch;
});
reportGrowth("`sync`, 20 edited files", manyFolders, "sync");

const drawn = atScales(200, (count) =>
  sideBySide(
    "docx",
    HISTORIES["some edited"](count).map((texts) => docx(texts)),
  ),
);
reportGrowth(
  "`diff --pictures`, docx of 200 paragraphs",
  drawn,
  "diff base.docx ours.docx --html page.html --pictures",
);
