const NAMED = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
const XML_CHARACTER = /[\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** Decoding leaves surrogates only in pairs, so they need no check. */
export const FORBIDDEN_CHARACTER = /[^\t\n\r\x20-\ufffd]/;

export function decodeText(markup: string): string {
  if (!/[&\r>]/.test(markup)) return markup;
  if (markup.includes("]]>")) throw new Error("]]> in text");
  return decodeReferences(normaliseLineEnds(markup));
}

export function decodeAttribute(markup: string): string {
  return /[&\t\n\r]/.test(markup) ? decodeReferences(markup.replace(/\r\n|[\t\n\r]/g, " ")) : markup;
}

export function normaliseLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

export function decodeReferences(text: string): string {
  return text.replace(/&(?:([^&;]*);)?/g, (reference, name = "") => {
    if (name.startsWith("#")) return characterNumbered(name.slice(1));
    const character = NAMED.get(name);
    if (character === undefined) throw new Error(`undefined entity ${reference}`);
    return character;
  });
}

function characterNumbered(number: string): string {
  const character = /^(\d+|x[\da-fA-F]+)$/.test(number) ? String.fromCodePoint(Number(`0${number}`)) : "";
  if (!XML_CHARACTER.test(character)) throw new Error(`&#${number}; is not a character of XML`);
  return character;
}

const ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escapeCharacter(character: string): string {
  return ESCAPES[character] ?? `&#${character.charCodeAt(0)};`;
}

export function escapeText(text: string): string {
  return text.replace(/[&<>\r]/g, escapeCharacter);
}

export function escapeAttribute(value: string): string {
  return value.replace(/[&<>"\t\n\r]/g, escapeCharacter);
}
