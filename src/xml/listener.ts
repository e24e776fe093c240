import type { StartTag } from "./scope.ts";
import type { XmlSource } from "./tree.ts";

/** What a reader reports, in document order. */
export interface XmlListener {
  open(tag: StartTag, start: number): void;
  text(content: string): void;
  close(end: number): void;
  /** Gives the end of the element at `start`, if it is known to be well-formed and need not be reported. */
  skip?(start: number): number | undefined;
}

/** Throws an error with the cause if the XML is not well-formed. */
export type XmlReader = (source: XmlSource, listener: XmlListener) => void;
