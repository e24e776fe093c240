import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Nesting } from "../../src/formats/nesting.ts";
import { decodeXml } from "../../src/xml/encoding.ts";
import { parseWith, parseXml } from "../../src/xml/parse.ts";
import { readStreaming } from "../../src/xml/streaming-reader.ts";
import { XmlError } from "../../src/xml/tree.ts";
import { readWhole } from "../../src/xml/whole-reader.ts";
import { CORPUS, corpusFiles, describeCorpus, spread } from "../support/corpus.js";

const READERS = { whole: readWhole, streaming: readStreaming };
const parse = (read, data, options) =>
  parseWith(read, { ...decodeXml("part.xml", Buffer.from(data)), ...options });
const plain = (node) =>
  typeof node === "string"
    ? node
    : [node.name, node.attributes, node.start, node.end, node.children.map(plain)];

const WELL_FORMED = {
  references: '<a b="&lt;&#65;&#x1F600;">&amp;lt; &#10;&#13;&quot;</a>',
  "line ends": '<?xml version="1.0"?>\r\n<a b="1\r\n2\t3">\r\n<c/>x\ry\r\n<c>z</c></a>\r\n',
  "spaces and numbers": "<a> <b> 007 </b><b>true</b> </a>",
  CDATA: "<a>x<![CDATA[<b> &amp; ]]>y<![CDATA[]]></a>",
  "comments and instructions": "<!-- <x> --><a>x<!-- <b> -->y<?p <c/> ?>z</a><!-- end -->",
  "a DOCTYPE": '<!DOCTYPE a PUBLIC "-//A//B" "a.dtd"><a/>',
  "brackets in attributes": `<a b="x>y" c='"/>'><d e = "1" /></a >`,
  "names that JavaScript knows": '<a constructor="1"><toString/><constructor>x</constructor><prototype/></a>',
  "a byte-order mark and astral characters": '\ufeff<?xml version="1.0"?><a>😀<é ü="1"/></a>',
  "spaces in attributes": '<a b=" x  y " c=""/>',
};

const MALFORMED = {
  "no root": "",
  "an open element": "<a><b></a>",
  "a cut tag": '<a><b c="',
  "two roots": "<a/><b/>",
  "a damaged declaration": '<?xml vers></a>ion="1.0"?><a/>',
  "text after the root": "<a/>x",
  "a repeated attribute": '<a b="1" b="2"/>',
  "an unquoted attribute": "<a b=1/>",
  "an unknown entity": "<a>&nbsp;</a>",
  "a bare ampersand": "<a>x & y</a>",
  "a bare ampersand in an attribute": '<a b="x & y"/>',
  "a bracket in an attribute": '<a b="<"/>',
  "a control character": "<a>\x01</a>",
  "a reference to no character": "<a>&#0;</a>",
  "invalid UTF-8": Buffer.from("<a>\xff</a>", "latin1"),
};

describe("the two XML readers", () => {
  it.each(Object.entries(WELL_FORMED))("give equal trees and offsets for %s", (_, text) => {
    expect(plain(parse(readWhole, text))).toEqual(plain(parse(readStreaming, text)));
  });
});

describe.each(Object.entries(READERS))("the %s reader", (_, read) => {
  it("gives each element's own markup and decoded text", () => {
    const root = parse(read, '<a>\r\n😀<b c="&lt;">x &amp; y</b><d/></a>');
    expect(root.elements().map(({ markup }) => markup)).toEqual(['<b c="&lt;">x &amp; y</b>', "<d/>"]);
    expect([root.text, root.child("b").attributes.c]).toEqual(["\n😀x & y", "<"]);
  });

  it("names elements by namespace, whatever the prefix", () => {
    const prefixOf = (uri) => (uri === "urn:w" ? "w" : undefined);
    const text = '<x:a xmlns:x="urn:w" x:v="1"><b xmlns="urn:w"/><x:c xmlns:x="urn:other"/><x:d/></x:a>';
    const root = parse(read, text, { prefixOf });
    expect([root, ...root.elements()].map(({ name }) => name)).toEqual(["w:a", "w:b", "{urn:other}c", "w:d"]);
    expect(root.attributes).toEqual({ "w:v": "1" });
  });

  it.each(Object.entries(MALFORMED))("refuses %s, naming the part", (_, text) => {
    expect(() => parse(read, text)).toThrow(XmlError);
    expect(() => parse(read, text)).toThrow(/^part\.xml is not/);
  });

  it("refuses entity declarations", () => {
    const text = '<!DOCTYPE a [<!ENTITY x "xx"><!ENTITY y "&x;&x;">]><a>&y;</a>';
    expect(() => parse(read, text)).toThrow("part.xml declares XML entities");
  });

  it("reads 256 levels and refuses more", () => {
    const nested = (depth) => "<a>".repeat(depth) + "</a>".repeat(depth);
    expect(parse(read, nested(256)).descendants()).toHaveLength(255);
    for (const depth of [257, 100_000]) expect(() => parse(read, nested(depth))).toThrow(XmlError);
  });
});

describe("parseXml", () => {
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?><a>é</a>`;
  it.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${declared("UTF-8")}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${declared("UTF-16")}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${declared("UTF-16")}`, "utf16le").swap16()],
    ["UTF-16 with no mark", Buffer.from(declared("UTF-16"), "utf16le")],
    ["UTF-8 that claims to be UTF-16", Buffer.from(declared("UTF-16"))],
    ["Latin-1", Buffer.from(declared("ISO-8859-1"), "latin1")],
  ])("reads %s", (_, data) => {
    expect(parseXml("part.xml", data).markup).toBe("<a>é</a>");
  });
});

describeCorpus([], "the two XML readers on real parts", () => {
  it("give equal trees and offsets", () => {
    const parts = spread(corpusFiles("docs"), 60)
      .flatMap((name) => new Nesting().openZip(readFileSync(join(CORPUS, name))).parts ?? [])
      .filter(({ name, data }) => /\.(xml|rels)$/.test(name) && data.length > 0 && data.length < 100_000);
    expect(parts.length).toBeGreaterThan(300);
    for (const { name, data } of parts) {
      const [whole, streaming] = Object.values(READERS).map((read) =>
        JSON.stringify(plain(parse(read, data))),
      );
      expect(whole === streaming, name).toBe(true);
    }
  });
});
