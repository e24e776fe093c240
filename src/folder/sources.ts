import { isVbaProject } from "../formats/vba/recognise.ts";
import { filePart, type Part } from "../zip/archive.ts";
import { foldName, SOURCES_FOLDER, safeName } from "./paths.ts";

/** The VBA modules in these parts as source files, by path in the folder. */
export async function sourceFiles(parts: readonly Part[]): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  const counts = new Map<string, number>();
  for (const { data } of parts.filter(isVbaProject)) {
    const { readVbaModules } = await import("../formats/vba/project.ts");
    for (const { name, extension, source } of readVbaModules(data)) {
      const file = safeName(`${name}.${extension}`);
      const count = (counts.get(foldName(file)) ?? 0) + 1;
      counts.set(foldName(file), count);
      files.set(`${SOURCES_FOLDER}/${count > 1 ? `${count}/` : ""}${file}`, Buffer.from(source));
    }
  }
  return files;
}

/** The source files that say something else than the project beside them. No document will get those edits. */
export async function editedSources(files: ReadonlyMap<string, Buffer>): Promise<string[]> {
  const expected = await sourceFiles(Array.from(files, ([path, data]) => filePart(path, data)));
  return [...files]
    .filter(([path, data]) => path.startsWith(`${SOURCES_FOLDER}/`) && !expected.get(path)?.equals(data))
    .map(([path]) => path);
}
