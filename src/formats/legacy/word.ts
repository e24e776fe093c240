import WordExtractor from "word-extractor";
import type { Block, Section } from "../../flow/outline.ts";
import { writeStreams } from "../common/compound-file.ts";

const TEXT_STREAMS = /^(WordDocument|[01]Table)$/;
/** By default, word-extractor turns typographic quotes and dashes into plain ones. */
const VERBATIM = { filterUnicode: false, includeFooters: false };

type Getter = keyof WordExtractor.Document;

const STORIES: readonly (readonly [title: string, Getter])[] = [
  ["", "getBody"],
  ["Text boxes", "getTextboxes"],
  ["Headers", "getHeaders"],
  ["Footers", "getFooters"],
  ["Footnotes", "getFootnotes"],
  ["Endnotes", "getEndnotes"],
  ["Comments", "getAnnotations"],
];

/** The text of a Word 97–2003 file, a paragraph a line. */
export async function wordSections(streams: ReadonlyMap<string, Buffer>): Promise<Section[]> {
  // word-extractor's own reader of compound files can hang on a damaged one, so it gets a new one.
  const file = writeStreams([...streams].filter(([path]) => TEXT_STREAMS.test(path)));
  const document = await new WordExtractor().extract(file);
  return STORIES.flatMap(([title, getter]): Section[] => {
    const read: (options: object) => string = document[getter];
    const lines = read.call(document, VERBATIM).split("\n");
    const blocks = lines
      .filter((line) => line.trim())
      .map((line): Block => ({ kind: "paragraph", text: line.trimEnd(), digest: "" }));
    return blocks.length ? [{ kind: "body", title, digest: "", blocks }] : [];
  });
}
