// Tells text from binary by its bytes, and decodes it.
import { isUtf8 } from "node:buffer";

// Tab, line ends, form feed and the end-of-file mark are the only control characters that text has.
const NOT_IN_TEXT = /[^\t-\r\cZ\x20-\uffff]/;
/** Each line costs far more memory than its bytes. */
const MAX_LINES = 1_000_000;
const ENCODING_BY_MARK: Readonly<Record<string, string>> = { fffe: "utf-16le", feff: "utf-16be" };

export interface PlainText {
  readonly lines: string[];
  /** By label, each way in which the bytes are not UTF-8 with a line feed after every line. */
  readonly form: Readonly<Record<string, string>>;
}

/** Undefined for bytes that are not text, or that have too many lines to show. */
export function readText(data: Buffer): PlainText | undefined {
  const marked = ENCODING_BY_MARK[data.toString("hex", 0, 2)] ?? unmarkedUtf16(data);
  if (!marked && data.includes(0)) return undefined;
  const encoding = marked ?? (isUtf8(data) ? "utf-8" : "latin1");
  const text = decode(data, encoding);
  if (text === undefined || NOT_IN_TEXT.test(text)) return undefined;
  // A few bytes of a binary file pass for Latin-1, but real text in it is mostly ASCII.
  if (encoding === "latin1" && text.replace(/[^\x80-\xff]+/g, "").length > text.length / 3) return undefined;

  const form: Record<string, string> = {};
  if (encoding !== "utf-8") form.encoding = encoding;
  else if (data.toString("hex", 0, 3) === "efbbbf") form.encoding = "utf-8 with a byte-order mark";
  const usesCrLf = text.includes("\r\n") && !/(?<!\r)\n/.test(text);
  if (usesCrLf) form["line ends"] = "CRLF";
  const lines = text.split(usesCrLf ? "\r\n" : "\n", MAX_LINES + 1);
  if (lines.length > MAX_LINES) return undefined;
  if (lines.at(-1) === "") lines.pop();
  else form["last line end"] = "missing";
  return { lines, form };
}

/** Power BI writes no byte order mark. Such text starts with ASCII, so that every other byte is zero. */
function unmarkedUtf16(data: Buffer): string | undefined {
  const head = data.toString("latin1", 0, 8);
  if (/^([\t-~]\0){2,}$/.test(head)) return "utf-16le";
  return /^(\0[\t-~]){2,}$/.test(head) ? "utf-16be" : undefined;
}

function decode(data: Buffer, encoding: string): string | undefined {
  if (encoding === "latin1") return data.toString("latin1");
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(data);
  } catch {
    return undefined;
  }
}
