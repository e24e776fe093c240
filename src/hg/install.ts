import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import type { ConfigScope, SetupOptions } from "../git/setup/config.ts";
import { DOCUMENT_EXTENSIONS } from "../git/setup/documents.ts";
import type { Installation } from "../git/setup/launch-command.ts";
import { LineFile } from "../git/setup/line-file.ts";
import { about, UserError } from "../support/errors.ts";
import { replaceFile } from "../support/files.ts";

export function installHg(installation: Installation, { scope, report }: SetupOptions): void {
  const hgrc = new LineFile(findHgrc(scope));
  hgrc.setBlock(blockFor(installation, copyExtension(installation.launcher)));
  report(hgrc.save() ? `wrote ${hgrc.path}` : `${hgrc.path} needs no change`);
  report(
    scope === "global"
      ? 'Mercurial does not share this: everyone else runs "zipdoc install --hg" too'
      : 'Mercurial does not share this: run "zipdoc install --hg" in each clone, or once with --global',
  );
}

export function uninstallHg({ scope, report }: SetupOptions): void {
  const hgrc = new LineFile(findHgrc(scope));
  hgrc.removeBlock();
  const changed = hgrc.save();
  report(`${changed ? "removed zipdoc" : "nothing to remove"} from ${hgrc.path}`);
  if (changed)
    report('a document that you have not edited may now show as modified; "hg revert" clears that');
}

function findHgrc(scope: ConfigScope): string {
  if (scope === "global") return join(homedir(), ".hgrc");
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

function blockFor({ node, launcher }: Installation, extensionFile: string): string[] {
  const broken = [node, launcher, extensionFile].find((path) => /[\r\n]/.test(path));
  if (broken) throw new UserError(`${broken}: hgrc cannot hold a path with a line break`);
  const pattern = `re:.*\\.(?i:${DOCUMENT_EXTENSIONS.join("|")})$`;
  return [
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
  ];
}
