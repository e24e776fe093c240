import { describe, expect, it } from "vitest";
import { xmlLines } from "../../src/xml/lines.ts";

const lines = (text, options) => xmlLines(Buffer.from(text), { indent: true, ...options });

describe("XML laid out in lines", () => {
  it("has one element a line, with text and mixed content kept whole", () => {
    expect(
      lines('<?xml version="1.0"?><a x="1"><!-- c --><b><t> An idea</t><e/></b><m>x<i>y</i></m></a>'),
    ).toEqual([
      '<?xml version="1.0"?>',
      '<a x="1">',
      "  <!-- c -->",
      "  <b>",
      "    <t> An idea</t>",
      "    <e/>",
      "  </b>",
      "  <m>x<i>y</i></m>",
      "</a>",
    ]);
  });

  it("does not depend on the file's own indentation", () => {
    expect(lines("<a>\r\n\t<b/>\r\n</a>\r\n", { indent: false })).toEqual(["<a>", "<b/>", "</a>"]);
  });

  it.each([
    ["<r><b>x</b> <b>y</b></r>"],
    ['<t:p xmlns:t="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><b>x</b>\n<b>y</b></t:p>'],
    ['<r xml:space="preserve"><b>x</b>\n<b>y</b></r>'],
    ["<t>\n</t>"],
  ])("keeps whitespace that is content in %j", (text) => {
    expect(lines(text)).toEqual([text]);
  });

  it("is undefined for malformed XML", () => {
    expect(lines("<a><b></a>")).toBeUndefined();
  });
});
