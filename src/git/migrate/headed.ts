import type { ObjectReader } from "./object-reader.ts";

/** A commit or a tag. It is read as Latin-1, so that any encoding keeps its bytes. */
export interface Headed {
  /** Each with its continuation lines. */
  readonly headers: readonly string[];
  /** From the line break that ends the last header. */
  readonly rest: string;
}

export async function readHeaded(objects: ObjectReader, id: string): Promise<Headed> {
  const text = (await objects.read(id)).data.toString("latin1");
  const end = text.search(/\n\n|\n?$/);
  return { headers: text.slice(0, end).split(/\n(?! )/), rest: text.slice(end) };
}

export function formatHeaded({ headers, rest }: Headed): Buffer {
  return Buffer.from(headers.join("\n") + rest, "latin1");
}

export function headerValues({ headers }: Headed, name: string): string[] {
  return headers.flatMap((header) => (header.startsWith(`${name} `) ? header.slice(name.length + 1) : []));
}
