import { execFile } from "node:child_process";
import { platform } from "node:os";
import { basename, delimiter, dirname, isAbsolute, join } from "node:path";
import { UserError } from "../../../support/errors.ts";
import { isExecutable } from "../../../support/files.ts";

const TIME_LIMIT_SECONDS = 180;

const HOW_TO_INSTALL: Partial<Record<NodeJS.Platform, readonly [office: string, poppler: string]>> = {
  win32: ["winget install TheDocumentFoundation.LibreOffice", "scoop install poppler"],
  darwin: ["brew install --cask libreoffice", "brew install poppler"],
};
const ON_DEBIAN = ["apt install libreoffice", "apt install poppler-utils"] as const;

export interface Programs {
  readonly soffice: string;
  readonly pdftoppm: string;
  readonly pdftotext: string;
  /** For each run of one of them. */
  readonly seconds: number;
}

/** Throws, with what to install, if one is missing. */
export function findPrograms(env = process.env, system = platform()): Programs {
  // A relative folder could find a program that came with the repository.
  const path = (env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  const find = (name: string, folders: readonly string[]): string | undefined =>
    folders.map((folder) => join(folder, system === "win32" ? `${name}.exe` : name)).find(isExecutable);
  const soffice = find("soffice", [...path, ...officeFolders(env, system)]);
  const pdftoppm = find("pdftoppm", path);
  // Git for Windows brings the pdftotext of Xpdf, which lacks the options of poppler's.
  const pdftotext = pdftoppm && find("pdftotext", [dirname(pdftoppm)]);
  if (soffice && pdftoppm && pdftotext) return { soffice, pdftoppm, pdftotext, seconds: TIME_LIMIT_SECONDS };
  const [office, poppler] = HOW_TO_INSTALL[system] ?? ON_DEBIAN;
  const missing = [!soffice && `LibreOffice (${office})`, !(pdftoppm && pdftotext) && `poppler (${poppler})`];
  throw new UserError(`--pictures needs ${missing.filter(Boolean).join(" and ")}`);
}

/** LibreOffice's installers for Windows and macOS leave PATH alone. */
function officeFolders(env: NodeJS.ProcessEnv, system: NodeJS.Platform): string[] {
  if (system === "win32")
    return [env.ProgramFiles, env["ProgramFiles(x86)"]].flatMap((root) =>
      root ? join(root, "LibreOffice", "program") : [],
    );
  if (system !== "darwin") return [];
  return ["/", env.HOME ?? "/"].map((root) => join(root, "Applications/LibreOffice.app/Contents/MacOS"));
}

export function run(
  program: string,
  args: readonly string[],
  folder: string,
  seconds: number,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const options = { cwd: folder, timeout: seconds * 1000, maxBuffer: Infinity, windowsHide: true };
    const child = execFile(program, args, options, (error, _, stderr) => {
      if (child.killed) return reject(new UserError(`${basename(program)} took more than ${seconds} s`));
      if (!error) return resolve();
      const cause = stderr.trim().split("\n").at(-1) || error.signal || `exit ${error.code}`;
      reject(new UserError(`${basename(program)} failed (${cause})`));
    });
  });
}
