import { existsSync, realpathSync } from "node:fs";
import { extname } from "node:path";
import { SIDES } from "../../align/three.ts";
import { bytesDigest, type ComparedFile, type FilePair, labelOf, pathOf } from "../../diff/versions.ts";
import { smudge } from "../../filter/smudge.ts";
import { Repository } from "../../git/repository.ts";
import { Git } from "../../git/run.ts";
import { isSideName } from "../../merge/conflict-marks.ts";
import { redlineOf, VERSION_NAMES } from "../../merge/redline.ts";
import { blocksOf, readAll } from "../../support/bytes.ts";
import { groupBy } from "../../support/collections.ts";
import { describeError, UserError } from "../../support/errors.ts";
import { readFileIfExists, replaceFile } from "../../support/files.ts";
import { plural } from "../../support/text.ts";
import { writeArchive } from "../../zip/write.ts";
import { say } from "../output.ts";
import type { DiffFlags } from "./flags.ts";
import { hasGit, type Selection } from "./operands.ts";

const TEXT_DOCUMENT = /\.(do[ct][xm]|o[dt]t)$/i;

/** Writes the one changed text document with its changes tracked. Returns whether its versions differ. */
export async function writeRedline(selection: Selection, output: string, flags: DiffFlags): Promise<boolean> {
  if (output === "-") throw new UserError("--redline needs the name of a file");
  const pair = await soleDocument(selection.pairs);
  const { before, after } = pair;
  if (!before || !after)
    throw new UserError(`${pathOf(pair)} was ${before ? "deleted" : "added"}; a redline needs two versions`);
  const inputs = { ours: await before.withContent(readAll), theirs: await after.withContent(readAll) };
  const existing = readFileIfExists(output);
  const isInput = SIDES.some((side) => existing?.equals(inputs[side]));
  if (isInput || (existing && selection.gitArguments && isWorkFile(output, [before, after])))
    throw new UserError(`${output} is a version of the compared document; name another file for --redline`);

  const author = authorOf(selection, flags);
  const { pack, type, untracked, accepted, differs } = await redlineOf(inputs, author).catch((error) => {
    throw new UserError(`${labelOf(pair)}: ${describeError(error)}`, { cause: error });
  });
  // Word does not open a file whose extension belies its type.
  if (extname(output).toLowerCase() !== `.${type}`)
    throw new UserError(`${output}: the redline of ${pathOf(pair)} needs a name that ends in .${type}`);
  const compressed = await smudge(await writeArchive(pack.archive), { maxSize: Number.POSITIVE_INFINITY });
  replaceFile(output, blocksOf(compressed.output));

  if (flags.quiet) return differs;
  say(
    differs ? `wrote ${output}, with the changes tracked as ${author}'s` : `wrote ${output}; nothing changed`,
  );
  for (const side of accepted) say(`${VERSION_NAMES[side]} had tracked changes; they count as accepted`);
  for (const [what, places] of groupBy(untracked, (description) => description))
    say(
      `not tracked, and as in the new version: ${what}${places.length > 1 ? ` (${places.length} places)` : ""}`,
    );
  return differs;
}

/** Among several files, those of other formats and those that are the same are passed over. */
async function soleDocument(pairs: readonly FilePair[]): Promise<FilePair> {
  const changed: FilePair[] = [];
  for (const pair of pairs)
    if (pairs.length === 1 || (TEXT_DOCUMENT.test(pathOf(pair)) && (await hasOtherBytes(pair))))
      changed.push(pair);
  const [first] = changed;
  if (!first) throw new UserError("no docx or odt file changed, so there is no redline to write");
  if (changed.length === 1) return first;
  const names = changed.map(pathOf).join(", ");
  throw new UserError(
    `a redline holds one document, but ${plural(changed.length, "document")} changed; name one of ${names}`,
  );
}

async function hasOtherBytes({ before, after }: FilePair): Promise<boolean> {
  return (await before?.withContent(bytesDigest)) !== (await after?.withContent(bytesDigest));
}

/** The document in the work tree may hold edits that neither revision has. */
function isWorkFile(output: string, versions: readonly ComparedFile[]): boolean {
  const repository = Repository.find();
  return versions.some(({ path }) => {
    const location = repository?.absolute(path);
    return location && existsSync(location) && realpathSync.native(location) === realpathSync.native(output);
  });
}

function authorOf({ gitArguments }: Selection, { author }: DiffFlags): string {
  // XML cannot hold control characters.
  const name = (author ?? authorInGit(gitArguments) ?? "").replace(/\p{Cc}/gu, " ").trim() || "zipdoc";
  if (isSideName(name))
    throw new UserError(`"${name}" is the author of conflict marks; give another --author`);
  return name;
}

function authorInGit(gitArguments: readonly string[] | undefined): string | undefined {
  if (!hasGit()) return undefined;
  const git = new Git();
  const commit = gitArguments && newerCommit(git, gitArguments);
  const committed =
    commit && git.optionalLine(["log", "-1", "--no-show-signature", "--format=%an", commit, "--"]);
  return committed || git.optionalLine(["config", "user.name"]);
}

/** Undefined where the new version is in the index or the work tree. */
function newerCommit(git: Git, gitArguments: readonly string[]): string | undefined {
  const operands = gitArguments.filter((argument) => argument !== "--cached");
  const ids = git.optionalLine(["rev-parse", "--revs-only", ...operands])?.match(/\S+/g) ?? [];
  // git spells a range with its newer end first.
  return ids.some((id) => id.startsWith("^")) ? ids[0] : ids[1];
}
