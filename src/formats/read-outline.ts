import { bufferSource } from "../support/bytes.ts";
import { readArchive } from "../zip/read.ts";
import { Package } from "./common/package.ts";
import { FORMATS } from "./formats.ts";
import type { Outline } from "./outline.ts";

export interface ReadOptions {
  /** Turns a file that zipdoc cannot read into text, if the user has named a converter for its type. */
  readonly convert?: (type: string, data: Buffer) => string | undefined;
}

/** Recognises a file by its content and reads it. */
export async function readOutline(data: Buffer, _options: ReadOptions = {}): Promise<Outline> {
  const pack = new Package(readArchive(bufferSource(data)));
  for (const format of FORMATS) {
    const type = format.recognise(pack);
    if (type) return { type, ...format.read(pack) };
  }
  return { type: "zip", properties: {}, sections: [] };
}
