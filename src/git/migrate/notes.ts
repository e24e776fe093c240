import type { Git } from "../run.ts";
import { formatHeaded, readHeaded } from "./headed.ts";
import type { Objects } from "./tree-rewriter.ts";
import { formatTree, readTree, sortedEntries } from "./trees.ts";

/** Adds a commit to a notes ref that gives each rewritten commit its original's note. Returns the new tip. */
export async function copyNotes(
  git: Git,
  { reader, writer }: Objects,
  tip: string,
  commits: ReadonlyMap<string, string>,
): Promise<string> {
  const notes = git.fields(["ls-tree", "-r", "-z", "--full-tree", tip]).map((line) => {
    const [mode = "", , id = "", path = ""] = line.split(/[ \t]/);
    return { mode, id, name: path.replaceAll("/", "") };
  });
  const annotated = new Set(notes.map(({ name }) => name));
  const copies = notes.flatMap((note) => {
    const name = commits.get(note.name);
    return name && !annotated.has(name) ? { ...note, name } : [];
  });
  if (copies.length === 0) return tip;

  // git finds a note at any depth of its tree, so the copies can all go at the top.
  const existing = await readTree(reader, git.line(["rev-parse", `${tip}^{tree}`]));
  const tree = writer.write("tree", formatTree(sortedEntries([...existing, ...copies])));
  const people = (await readHeaded(reader, tip)).headers.filter((line) => /^(author|committer) /.test(line));
  const headers = [`tree ${tree}`, `parent ${tip}`, ...people];
  return writer.write("commit", formatHeaded({ headers, rest: "\n\nNotes copied by zipdoc migrate\n" }));
}
