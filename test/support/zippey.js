import { isAscii } from "node:buffer";
import { readZip } from "./read-zip.js";

/** `{ name: content }` as the Zippey filter stores it. */
export function zippey(parts) {
  const records = Object.entries(parts).map(([name, content]) => {
    const data = Buffer.from(content);
    const [mode, body] = isAscii(data) ? ["A", data.toString()] : ["B", data.toString("base64")];
    return `${body.length}|${data.length}|${mode}|${name}\n${body}\n`;
  });
  return Buffer.from(records.join(""));
}

export function zippeyOf(document) {
  return zippey(Object.fromEntries(readZip(document).entries.map(({ name, data }) => [name, data])));
}
