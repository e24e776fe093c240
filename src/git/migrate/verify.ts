import { needsRestoring, smudge } from "../../filter/smudge.ts";
import type { Block, Outline } from "../../flow/outline.ts";
import type { TidyRules } from "../../formats/tidy/rules.ts";
import { bufferSource, readAll } from "../../support/bytes.ts";
import { UserError } from "../../support/errors.ts";
import type { Archive } from "../../zip/archive.ts";
import { Budget } from "../../zip/limits.ts";
import { readArchive } from "../../zip/read.ts";
import { startsLikeZip } from "../../zip/sniff.ts";

/** Of a format that is shown part by part, the parts that hold save properties or list other parts. */
const WRAPPING = /^Part: (docProps\/|metadata\/coreProperties|\[Content_Types\]|.*\.rels$)/i;

/** Reads the stored form back, and throws unless it has the original's parts. Inner zips are compared likewise. */
export function checkSameParts(original: Buffer, stored: Buffer): void {
  const [before, after] = [open(original), open(stored)];
  if (before.parts.length !== after.parts.length || !before.comment.equals(after.comment))
    throw new UserError("its stored form has other parts");
  for (const [index, part] of before.parts.entries()) {
    const copy = after.parts[index];
    const differs = (): Error => new UserError(`its stored form differs in the part ${part.name}`);
    if (copy?.name !== part.name || copy.kind !== part.kind || copy.comment !== part.comment) throw differs();
    if (copy.data.equals(part.data)) continue;
    if (!startsLikeZip(bufferSource(part.data))) throw differs();
    checkSameParts(part.data, copy.data);
  }
}

/** Tidy rules change the parts, so this compares what a reader sees. */
export async function checkSameContent(stored: Buffer, tidied: Buffer, rules: TidyRules): Promise<void> {
  const { readOutline } = await import("../../formats/read-outline.ts");
  const before = contentOf(await readOutline(await checkedOut(stored)), rules);
  const after = contentOf(await readOutline(await checkedOut(tidied)), rules);
  const lost = before.find((line, index) => line !== after[index]) ?? after[before.length];
  if (lost === undefined) return;
  throw new UserError(`the tidy rules would change "${lost.slice(0, 60)}"; migrate it without them`);
}

async function checkedOut(blob: Buffer): Promise<Buffer> {
  const source = bufferSource(blob);
  if (!needsRestoring(source)) return blob;
  return readAll((await smudge(source, { level: 0, maxSize: Number.POSITIVE_INFINITY })).output);
}

function open(zip: Buffer): Archive {
  return readArchive(bufferSource(zip), new Budget(Number.POSITIVE_INFINITY));
}

/** Leaves out what the rules give up: save properties, the list of other parts, and results of formulas. */
function contentOf({ type, sections }: Outline, rules: TidyRules): string[] {
  function lineOf({ cells, row, text }: Block): string {
    if (!rules.has("values") || !cells?.some(({ formula }) => formula)) return text;
    return `${row}: ${cells.map((cell) => `${cell.column} ${cell.formula ?? cell.text}`).join(" | ")}`;
  }
  const shown = sections.filter(({ kind, title }) => kind !== "parts" && !WRAPPING.test(title));
  return [type, ...shown.flatMap(({ title, blocks }) => [title, ...blocks.map(lineOf)])];
}
