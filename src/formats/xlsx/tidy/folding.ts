import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { decodeXml } from "../../../xml/encoding.ts";
import { XmlError } from "../../../xml/tree.ts";
import type { Part } from "../../../zip/archive.ts";
import { worksheetsOf } from "./worksheets.ts";

// These match only what is well-formed, so that folding hides no fault. Repeats are bounded to spare the stack.
const CHARACTERS = String.raw`[^<>&\0-\x08\v\f\x0e-\x1f\ufffe\uffff]*`;
const TEXT = `${CHARACTERS}(?:&(?:amp|lt|gt|quot|apos|#10|#13);${CHARACTERS}){0,100}`;
const FORMULA = `<f${optionalAttributes("aca", "t", "ref", "ca", "si")}(?: ?/>|>${TEXT}</f>)`;
const VALUE = `<v ?/>|<v>${TEXT}</v>|<is><t(?: xml:space="preserve")?>${TEXT}</t></is>`;
/** A cell as programs write it, which holds no noise. */
const CELL = `<c${optionalAttributes("r", "s", "t")}(?: ?/>|>(?:${FORMULA})?(?:${VALUE})?</c>)`;
/** A cell, and then a run of cells that each follow the same gap. */
const RUN = new RegExp(String.raw`(${CELL})(([ \t\r\n]*)${CELL}(?:\3${CELL}){1,500})`, "g");
const STAND_IN = /<c folded="(\d+)"\/>/;

function optionalAttributes(...names: string[]): string {
  return names.map((name) => String.raw`(?: ${name}="[\w:]*")?`).join("");
}

/**
 * Spares `change` the parsing of most cells: while it works, one empty cell stands for each run of ordinary ones. It must
 * leave such cells as they are, and treat all gaps between them alike.
 */
export function withCellsFolded(pack: Package, change: (folded: Package) => Package): Package {
  const runs: string[] = [];
  const names: string[] = [];
  const folded = revised(pack, (editor) => {
    for (const part of worksheetsOf(pack)) {
      const text = foldableText(part)?.replace(
        RUN,
        (_, first: string, run: string, gap: string) => `${first}${gap}<c folded="${runs.push(run) - 1}"/>`,
      );
      if (text === undefined) continue;
      editor.put(part.name, text);
      names.push(part.name);
    }
  });
  return revised(change(folded), (editor) => {
    for (const { name, data } of names.flatMap((sheet) => editor.pack.part(sheet) ?? []))
      editor.put(name, unfolded(data.toString(), runs));
  });
}

/** Undefined unless it is UTF-8 in which every tag is what it seems. */
function foldableText({ name, data }: Part): string | undefined {
  try {
    const { text, encoding } = decodeXml(name, data);
    return encoding === "utf-8" && !text.includes("<!") && !text.includes("<c folded=") ? text : undefined;
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}

/** Each cell of a run gets the gap that its stand-in now has. */
function unfolded(text: string, runs: readonly string[]): string {
  // Text and the number of a run take turns.
  const pieces = text.split(STAND_IN);
  for (let index = 1; index < pieces.length; index += 2) {
    const [before = "", run = ""] = [pieces[index - 1], runs[Number(pieces[index])]];
    const [oldGap, newGap] = [run.slice(0, run.indexOf("<")), before.slice(before.lastIndexOf(">") + 1)];
    pieces[index] = (oldGap === newGap ? run : run.replaceAll(`${oldGap}<c`, `${newGap}<c`)).slice(
      newGap.length,
    );
  }
  return pieces.join("");
}
