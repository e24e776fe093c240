import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { NOTATIONS } from "./notations.js";

const CASES = join(import.meta.dirname, "..", "cases");
const SECTIONS = {
  merge: ["base", "ours", "theirs", "result", "conflicts", "result if swapped", "result if theirs wins"],
  diff: ["old", "new", "diff"],
};

/** The lines under each `-- name --`. A `-- name in odt --` takes its place in that format. */
function sectionsOf(path, known, format) {
  const [_comment, ...parts] = readFileSync(path, "utf8").split(/^-- (.+?)(?: in (\w+))? --\r?\n/m);
  const [general, specific] = [{}, {}];
  for (let index = 0; index < parts.length; index += 3) {
    const [name, onlyIn, body] = parts.slice(index, index + 3);
    // A misspelt name would otherwise check nothing.
    if (!known.includes(name)) throw new Error(`${path}: "${name}" is not among ${known.join(", ")}`);
    const lines = body.trim() ? body.trimEnd().split(/\r?\n/) : [];
    if (!onlyIn) general[name] = lines;
    else if (onlyIn === format) specific[name] = lines;
  }
  return { ...general, ...specific };
}

/** A case in each format of its notation or, if a folder of its name stands beside it, in that folder's files. */
function variantsOf(path, known, notation) {
  const folder = path.replace(/\.txt$/, "");
  const formats = existsSync(folder)
    ? [extname(readdirSync(folder)[0]).slice(1)]
    : Object.keys(notation.formats);
  if (formats.length === 0) throw new Error(`${path} has no folder of documents beside it`);
  return formats.map((format) => {
    const [sections, build] = [sectionsOf(path, known, format), notation.formats[format]];
    return {
      title: `${basename(dirname(path))}/${basename(folder)} (${format})`,
      format,
      sections,
      version: (name) => (build ? build(sections[name]) : readFileSync(join(folder, `${name}.${format}`))),
      read: notation.read,
      expected: (lines) => notation.expected(lines, build),
    };
  });
}

/** The cases of "merge" or "diff" in test/cases, once for each format that they apply to. */
export function casesOf(command, kinds = readdirSync(join(CASES, command))) {
  return kinds.flatMap((kind) =>
    readdirSync(join(CASES, command, kind))
      .filter((file) => file.endsWith(".txt"))
      .flatMap((file) => variantsOf(join(CASES, command, kind, file), SECTIONS[command], NOTATIONS[kind])),
  );
}
