import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licences of the packages in these folders, as one text. Throws if one has none. */
export function licenceNotices(packageFolders) {
  return packageFolders.map(noticeOf).join("\n");
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const shipped = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const supplied = join(import.meta.dirname, "licences", `${name.replace("/", "+")}.txt`);
  const text = [shipped && join(folder, shipped), supplied]
    .filter((path) => path && existsSync(path))
    .map((path) => readFileSync(path, "utf8").trimEnd())
    .find(Boolean);
  if (!text) throw new Error(`${name} is bundled but has no licence text; put it in ${supplied}`);
  return `== ${name} ${version} (${license})\n\n${text}\n`;
}
