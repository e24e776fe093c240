import { holdsZip, type LenientArchive } from "../zip/lenient.ts";
import { Refusal } from "../zip/refusal.ts";
import { Nesting } from "./nesting.ts";
import { describeBinary, partLines } from "./plain/part-lines.ts";

export interface PartText {
  /** `outer/inner` for a part of an inner zip, and "" for a file that is not a readable zip. */
  readonly name: string;
  /** Every line ends with a line feed. Control characters are left as they are. */
  readonly text: string;
}

/** Every part as text, in the zip's order. XML is one element a line, and indented if `indent` is set. */
export function partTexts(data: Buffer, { indent }: { indent: boolean }): PartText[] {
  function textOf(content: Buffer): string {
    const { lines, form } = partLines(content, { indent });
    const remarks = Object.entries(form).map(([label, value]) => `\\ ${label}: ${value}\n`);
    return (lines.length ? `${lines.join("\n")}\n` : "") + remarks.join("");
  }

  function* textsOf(archive: LenientArchive, folder: string, nesting: Nesting): Generator<PartText> {
    for (const { name, data: content, kind } of archive.parts) {
      const inner = nesting.openInnerZip(content);
      if (inner?.archive.parts.length) yield* textsOf(inner.archive, `${folder}${name}/`, inner.nesting);
      else if (kind !== "directory") yield { name: folder + name, text: textOf(content) };
    }
    if (archive.comment.length) yield { name: `${folder}(zip comment)`, text: textOf(archive.comment) };
    if (archive.strayBytes.length) {
      yield { name: `${folder}(bytes outside the zip)`, text: `${describeBinary(archive.strayBytes)}\n` };
    }
  }

  const nesting = new Nesting();
  const archive = holdsZip(data) ? nesting.openZip(data) : undefined;
  if (!archive || archive instanceof Refusal) return [{ name: "", text: textOf(data) }];
  return [...textsOf(archive, "", nesting)];
}
