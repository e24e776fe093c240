import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { about, UserError } from "../support/errors.ts";
import { readFileIfExists, replaceFile } from "../support/files.ts";
import { decodePath, encodePath } from "../support/paths.ts";
import type { Report } from "../support/report.ts";

const BEGIN = "# >>> zipdoc >>>";
const END = "# <<< zipdoc <<<";

export interface HgSetup {
  readonly isGlobal: boolean;
  readonly report: Report;
}

export interface HgInstallation {
  readonly node: string;
  readonly launcher: string;
  /** The file name extensions of documents. */
  readonly extensions: readonly string[];
}

export function installHg(installation: HgInstallation, { isGlobal, report }: HgSetup): void {
  const hgrc = findHgrc(isGlobal);
  const changed = replaceBlock(hgrc, blockFor(installation, copyExtension(installation.launcher)));
  report(changed ? `wrote ${hgrc}` : `${hgrc} needs no change`);
  report(
    isGlobal
      ? 'Mercurial does not share this: everyone else runs "zipdoc install --hg" too'
      : 'Mercurial does not share this: run "zipdoc install --hg" in each clone, or once with --global',
  );
}

export function uninstallHg({ isGlobal, report }: HgSetup): void {
  const hgrc = findHgrc(isGlobal);
  const changed = replaceBlock(hgrc, []);
  report(`${changed ? "removed zipdoc" : "nothing to remove"} from ${hgrc}`);
  if (changed)
    report('a document that you have not edited may now show as modified; "hg revert" clears that');
}

function findHgrc(isGlobal: boolean): string {
  if (isGlobal) return join(homedir(), ".hgrc");
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, ".hg"))) return join(folder, ".hg", "hgrc");
    if (folder === dirname(folder))
      throw new UserError('not in a Mercurial repository; run "hg init" first, or add --global');
  }
}

/** hgrc needs an absolute path. The package moves with node and a repository may be moved, so neither holds it. */
function copyExtension(launcher: string): string {
  const folder = join(process.env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "zipdoc");
  const shipped = join(dirname(launcher), "..", "src", "hg", "zipdoc.py");
  const copy = join(folder, "zipdoc.py");
  about(`cannot create ${folder}`, () => mkdirSync(folder, { recursive: true }));
  replaceFile(copy, [about(shipped, () => readFileSync(shipped))]);
  return copy;
}

function blockFor({ node, launcher, extensions }: HgInstallation, extensionFile: string): string[] {
  const broken = [node, launcher, extensionFile].find((path) => /[\r\n]/.test(path));
  if (broken) throw new UserError(`${broken}: hgrc cannot hold a path with a line break`);
  const pattern = `re:.*\\.(?i:${extensions.join("|")})$`;
  return [
    BEGIN,
    "[extensions]",
    // The old extension's other name, which would be loaded in place of ours.
    "%unset hgext.zipdoc",
    `zipdoc = ${extensionFile}`,
    "zipdoc:required = yes",
    "[zipdoc]",
    `node = ${node}`,
    `script = ${launcher}`,
    "[encode]",
    `${pattern} = tempfile: zipdocencode`,
    "[decode]",
    `${pattern} = tempfile: zipdocdecode`,
    END,
  ];
}

/** Returns whether the file changed. Everything outside the block keeps its bytes. */
function replaceBlock(hgrc: string, block: readonly string[]): boolean {
  const text = decodePath(readFileIfExists(hgrc) ?? Buffer.alloc(0));
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const lines = text.split(/(?<=\n)/);
  const begin = lines.findIndex((line) => line.trim() === BEGIN);
  const end = lines.findIndex((line, index) => index > begin && line.trim() === END);
  if (begin >= 0 && end < 0)
    throw new UserError(`${hgrc}: zipdoc's block has lost its last line; put "${END}" back`);

  const before = begin < 0 ? text : lines.slice(0, begin).join("");
  const after = begin < 0 ? "" : lines.slice(end + 1).join("");
  const separator = block.length && /[^\n]$/.test(before) ? newline : "";
  const updated = before + separator + block.map((line) => line + newline).join("") + after;
  if (updated === text) return false;
  if (updated === "") rmSync(hgrc);
  else replaceFile(hgrc, [encodePath(updated)]);
  return true;
}
