// Holds the streaming XML reader to saxes: the same verdict on well-formedness, and the same events.
import assert from "node:assert/strict";
import { SaxesParser } from "saxes";
import { readStreaming } from "../../src/xml/streaming-reader.ts";
import { pick } from "./mutate.js";

const SAMPLE = `<!-- a --><a b="1" c='x>y'>\r\n<é d = "&lt;\t"/>t&#65;<![CDATA[<&\r]]><?p q?><e><e/></e ><e/>😀</a>\n`;
const TOKENS = [
  ...[
    "<",
    ">",
    "/",
    "=",
    '"',
    "'",
    " ",
    "\r",
    "\n",
    "&",
    ";",
    "-",
    "--",
    "]]>",
    "?",
    "!",
    "1",
    ".",
    "×",
    "\0",
  ],
  ...[
    "<e>",
    "</e>",
    "<e/>",
    "<ee>",
    ' b="2"',
    "&amp;",
    "&#0;",
    "&#x1F600;",
    "<!--",
    "-->",
    "<![CDATA[",
    "<?xml ?>",
  ],
];

export function parser(random) {
  const characters = [...SAMPLE];
  for (let count = 1 + random.below(2); count > 0; count--) {
    const inserted = random.below(4) ? [pick(random, TOKENS)] : [];
    characters.splice(random.below(characters.length), random.below(3), ...inserted);
  }
  const text = pick(random, ["", '<?xml version="1.0"?>', "<!DOCTYPE a>"]) + characters.join("");
  // saxes lets a ? follow an instruction's name, which XML does not.
  if (/<\?[^\s?]+\?[^>]/.test(text)) return;
  assert.deepEqual(eventsOf(readByUs, text), eventsOf(readBySaxes, text), JSON.stringify(text));
}

function eventsOf(read, text) {
  const events = [];
  const addText = (content) =>
    content && events.push(typeof events.at(-1) === "string" ? events.pop() + content : content);
  try {
    read(text, events, addText);
    return events;
  } catch {
    return "malformed";
  }
}

function readByUs(text, events, addText) {
  const open = ({ name, attributes }) => events.push({ name, attributes });
  readStreaming({ text }, { open, text: addText, close: (end) => events.push(end) });
}

function readBySaxes(text, events, addText) {
  const saxes = new SaxesParser();
  let depth = 0;
  saxes.on("opentag", ({ name, attributes }) => {
    depth++;
    events.push({ name, attributes: { ...attributes } });
  });
  saxes.on("closetag", () => {
    depth--;
    events.push(saxes.position);
  });
  saxes.on("text", (content) => depth && addText(content));
  saxes.on("cdata", addText);
  saxes.write(text).close();
}
