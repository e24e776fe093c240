import { clean } from "../../src/filter/clean.ts";
import { smudge } from "../../src/filter/smudge.ts";
import { bufferSource, readAll } from "../../src/support/bytes.ts";

export async function cleaned(bytes, options) {
  return readAll((await clean(bufferSource(bytes), options)).output);
}

export async function smudged(bytes, options) {
  return readAll((await smudge(bufferSource(bytes), options)).output);
}
