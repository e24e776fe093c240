// `git add` and `git checkout` of 200 documents: with zipdoc, with the baseline, and with no filter at all.
import { readFileSync, rmSync } from "node:fs";
import { extname } from "node:path";
import { Scratch, withZipdoc } from "../scratch.js";
import { atMost, corpusFiles, medianSeconds, report, versus, withBaseline } from "./support.js";

const RUNS = 7;

const documents = corpusFiles("docs")
  .filter((path) => /\.(docx|xlsx|xlsm|pptx|od[tsp]|vsdx|slx|FCStd)$/.test(path))
  .map((path) => ({ extension: extname(path), bytes: readFileSync(path) }))
  .filter(({ bytes }) => bytes.toString("latin1", 0, 2) === "PK")
  .slice(0, 200)
  .map(({ extension, bytes }, number) => ({ name: `docs/${number}${extension}`, bytes }));

function filled(setUp, files) {
  const repository = Scratch.repository(setUp);
  for (const { name, bytes } of files) repository.write(name, bytes);
  return repository;
}

function storedForms() {
  const repository = filled(withZipdoc, documents);
  repository.git("add", "-A");
  return documents.map(({ name }) => ({
    name,
    bytes: repository.run("git", ["cat-file", "blob", `:${name}`]),
  }));
}

// git alone is given the stored forms as its files, so it writes and reads the very blobs that it does with zipdoc.
const stored = storedForms();
const contestants = [
  () => filled(withZipdoc, documents),
  () => filled(undefined, stored),
  () => filled(withBaseline, documents),
];
const repositories = [];

function race(args, prepare) {
  const actions = contestants.map((_, index) => () => repositories[index].git(...args));
  return medianSeconds(actions, RUNS, prepare);
}

function reportRace(command, [ours, gitAlone, baseline], target) {
  const subject = `\`${command}\` of ${documents.length} documents`;
  report(`${subject}, times git alone on the same blobs`, ours / gitAlone, target, versus(ours, gitAlone));
  report(`${subject}, times the baseline's speed`, baseline / ours, undefined, versus(ours, baseline));
}

function startAfresh(index) {
  repositories[index] = contestants[index]();
}

function deleteDocuments(index) {
  rmSync(repositories[index].path("docs"), { recursive: true });
}

reportRace("git add", race(["add", "-A"], startAfresh), atMost(2));
reportRace("git checkout", race(["checkout", "--", "docs"], deleteDocuments), atMost(6.5));
