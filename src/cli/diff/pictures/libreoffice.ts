import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { UserError } from "../../../support/errors.ts";
import { type Programs, run } from "./programs.ts";

export const PDF = "document.pdf";

const SETTINGS = [
  ["Common/Security/Scripting", "DisableMacrosExecution", true],
  ["Common/Security/Scripting", "MacroSecurityLevel", 3],
  ["Common/Security/Scripting", "DisableActiveContent", true],
  // Linked pictures are loaded apart from other links.
  ["Common/Security/Scripting", "BlockUntrustedRefererLinks", true],
  // "Never" is 0 to Writer and 1 to Calc, which draws embedded sheets.
  ["Writer/Content/Update", "Link", 0],
  ["Calc/Content/Update", "Link", 1],
  // With these, a page of the PDF has the number of its slide or page.
  ["Common/Filter/PDF/Export", "ExportHiddenSlides", true],
  ["Common/Filter/PDF/Export", "IsSkipEmptyPages", false],
] as const;

/** Makes a profile of our own: the user's may trust macros, and would hand the work to an open LibreOffice. */
export function createProfile(folder: string): void {
  const items = SETTINGS.map(
    ([path, name, value]) =>
      `<item oor:path="/org.openoffice.Office.${path}"><prop oor:name="${name}"><value>${value}</value></prop></item>`,
  );
  mkdirSync(join(folder, "user"), { recursive: true });
  writeFileSync(
    join(folder, "user", "registrymodifications.xcu"),
    `<?xml version="1.0"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">${items.join("")}</oor:items>`,
  );
}

/** Writes `PDF` into the folder. Every version gets the same name, since a field may show it. */
export async function convertToPdf(
  data: Buffer,
  type: string,
  folder: string,
  profile: string,
  { soffice, seconds }: Programs,
): Promise<void> {
  const name = `document.${type}`;
  writeFileSync(join(folder, name), data);
  const args = [`-env:UserInstallation=${pathToFileURL(profile)}`, "--headless", "--norestore"];
  await run(
    soffice,
    [...args, "--convert-to", "pdf", "--outdir", folder, join(folder, name)],
    folder,
    seconds,
  );
  // It exits with 0 for a file that it cannot open.
  if (!existsSync(join(folder, PDF))) throw new UserError("LibreOffice cannot open it");
}
