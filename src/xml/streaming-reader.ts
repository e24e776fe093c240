import { SaxesParser } from "saxes";
import type { TreeBuilder } from "./builder.ts";

/** Reads with saxes, which builds no tree of its own and checks every rule of well-formedness. */
export function readStreaming(text: string, builder: TreeBuilder): void {
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) =>
    builder.open(name, attributes, text.lastIndexOf("<", parser.position - 1)),
  );
  parser.on("text", (content) => builder.text(content));
  parser.on("cdata", (content) => builder.text(content));
  parser.on("closetag", () => builder.close(parser.position));
  parser.write(text).close();
}
