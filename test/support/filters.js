import { clean } from "../../src/filter/clean.ts";
import { smudge } from "../../src/filter/smudge.ts";
import { parseTidyRules } from "../../src/formats/tidy/rules.ts";
import { bufferSource, readAll } from "../../src/support/bytes.ts";

export async function cleaned(bytes, options) {
  return readAll((await clean(bufferSource(bytes), options)).output);
}

export function tidied(bytes, rules) {
  return cleaned(bytes, { tidy: parseTidyRules(rules) });
}

export async function smudged(bytes, options) {
  return readAll((await smudge(bufferSource(bytes), options)).output);
}
