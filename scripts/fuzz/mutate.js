// Each mutation takes `random` from samples/random.js, so that a seed repeats it.
import { seeded } from "../samples/random.js";
import { zipOf } from "../samples/raw-zip.js";
import { entriesOf } from "./properties.js";

const EDGE_BYTES = [
  "00",
  "ff",
  "ffff",
  "ffffffff",
  "ffffff7f",
  "00000080",
  "01000000",
  "504b0304",
  "504b0506",
];
const EDGE_TEXTS = [
  ...["", " ", "0", "-1", "1.5", "1e308", "NaN", "2147483648", "99999999999999999999", "true"],
  ...["A0", "XFD1048576", "A1:XFD1048576", "B2:A1", "SUM(", "'", "%", "../..", "/", "#"],
  ...["__proto__", "constructor", "$&amp;", "&#10;", "é😀", "rId1", "<![CDATA[<]]>"],
];
const TAG = /<(\/?)[\w:]+[^<>]*?(\/?)>/g;

export function pick({ below }, choices) {
  return choices[below(choices.length)];
}

/** One to three changes to bytes, which know nothing of what they mean. */
export function mutateBytes(random, original) {
  const { below } = random;
  let data = Buffer.from(original);
  for (let count = 1 + below(3); count > 0; count--) {
    const [at, from, length] = [below(data.length), below(data.length), 1 + below(40)];
    const spliced = (inserted, removed) =>
      Buffer.concat([data.subarray(0, at), inserted, data.subarray(at + removed)]);
    const kind = below(16);
    if (kind === 0) data = data.subarray(0, at);
    else if (kind === 1) data = spliced(Buffer.alloc(0), length);
    else if (kind === 2) data = spliced(data.subarray(from, from + length), 0);
    else if (kind < 6) data.write(pick(random, EDGE_BYTES), at, "hex");
    // Small numbers near the start make circles in a compound file's tables.
    else if (kind < 9) data[4 * below(Math.min(data.length, 2560) / 4)] = below(12);
    else if (kind < 11) data[at] = "0123456789".charCodeAt(below(10));
    else data[at] ^= 1 << below(8);
  }
  return data;
}

/** One change to an element, an attribute or a text, which nearly always leaves the XML well-formed. */
export function mutateXml(random, xml) {
  const elements = elementsOf(xml);
  if (elements.length === 0) return xml;
  const [{ start, inside, end }, other] = [pick(random, elements), pick(random, elements)];
  const [own, donor] = [xml.slice(start, end), xml.slice(other.start, other.end)];
  const content = xml.slice(inside, Math.max(inside, xml.lastIndexOf("<", end - 1)));
  const replace = (text) => xml.slice(0, start) + text + xml.slice(end);
  const replaceMatch = (pattern, change) => {
    const match = pick(random, [...xml.matchAll(pattern)]);
    return match ? xml.slice(0, match.index) + change(match) + xml.slice(match.index + match[0].length) : xml;
  };
  const attribute = / (?!xmlns|version|encoding|standalone)([\w:]+)="([^"]*)"/g;
  const edge = pick(random, EDGE_TEXTS);
  const usedValue = pick(random, [...xml.matchAll(attribute)])?.[2];
  return pick(random, [
    () => replace(""),
    () => replace(own + own),
    () => replace(content),
    () => replace(donor),
    () => replace(`<!-- a -->${own}<?b c?>`),
    () => xml.slice(0, inside) + donor + xml.slice(inside),
    () => replaceMatch(attribute, () => ""),
    () => replaceMatch(attribute, ([, name]) => ` ${name}="${edge}"`),
    () => replaceMatch(attribute, ([, name]) => ` ${name}="${usedValue}"`),
    () => replaceMatch(/>[^<\r]+</g, () => `>${edge}<`),
  ])();
}

/** The offsets of every element but the root. */
function elementsOf(xml) {
  const [open, elements] = [[], []];
  for (const { 0: tag, 1: closes, 2: isEmpty, index } of xml.matchAll(TAG)) {
    const end = index + tag.length;
    if (!closes) open.push({ start: index, inside: end });
    const element = (closes || isEmpty) && open.pop();
    if (element && open.length > 0) elements.push({ ...element, end });
  }
  return elements;
}

/** A few of the words in a row. Now and then one is repeated so often that a pattern which backtracks would hang. */
export function phrase(random, words) {
  const chosen = Array.from({ length: 1 + random.below(7) }, () => pick(random, words));
  if (random.below(40) === 0) chosen.splice(random.below(chosen.length), 0, pick(random, words).repeat(4000));
  return chosen.join("");
}

/** The document with each step's damage done to the part that it names. The same steps do the same to its versions. */
export async function withDamagedParts(document, steps) {
  const parts = new Map(await entriesOf(document));
  for (const { name, seed } of steps) {
    const [random, data] = [seeded(seed), parts.get(name) ?? Buffer.alloc(0)];
    if (seed % 32 === 0) parts.delete(name);
    else if (seed % 16 === 1 || name.endsWith(".bin")) parts.set(name, mutateBytes(random, data));
    else parts.set(name, mutateXml(random, `${data}`));
  }
  return zipOf(Object.fromEntries(parts));
}

/** One to three steps for `withDamagedParts`, half of them in the parts that hold the text. */
export async function damageSteps(random, document) {
  const names = (await entriesOf(document))
    .map(([name]) => name)
    .filter((name) => !/(png|jpe?g|emf|\/)$/.test(name));
  const bodies = names.filter((name) =>
    /(document|content|sheet\d|slide\d|^a)\.(xml|bin)$|xhtml$/.test(name),
  );
  return Array.from({ length: 1 + random.below(3) }, () => ({
    name: pick(random, pick(random, [names, bodies.length ? bodies : names])),
    seed: random.below(2 ** 32),
  }));
}
