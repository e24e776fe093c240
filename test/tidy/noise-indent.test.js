import { describe, expect, test } from "vitest";
import { docx, run, table } from "../../scripts/samples/docx.js";
import { odfTable, odp, odt, textStyle } from "../../scripts/samples/odf.js";
import { png } from "../../scripts/samples/png.js";
import { pptx, shape } from "../../scripts/samples/pptx.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { cleaned, tidied } from "../support/filters.js";
import { convert } from "../support/libreoffice.js";
import { describeWith } from "../support/programs.js";
import { partsOf, sha256 } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";
import { rewritten, textView } from "../support/text-view.js";

const W14 = 'xmlns:w14="http://schemas.microsoft.com/office/word/2010/wordml"';
const bookmark = (id, name) =>
  `<w:bookmarkStart w:id="${id}" w:name="${name}"/><w:bookmarkEnd w:id="${id}"/>`;
const span = (style, text) =>
  `<text:p><text:span text:style-name="${style}">${text}</text:span> <text:s/></text:p>`;
const [BOLD, RED] = ['fo:font-weight="bold"', 'fo:color="#ff0000"'];

/** For each format, two saves of one content. */
const SAVES = {
  docx: [
    docx([`<w:p>${bookmark(0, "Top")}${run("An idea ")}</w:p>`, table([["a"]])]),
    docx([
      `<w:p ${W14} w14:paraId="1A2B3C4D" w:rsidR="00A1">${bookmark(1, "Top")}${run("An")}<w:proofErr w:type="spellStart"/>${bookmark(0, "_GoBack")}${run(" idea ")}</w:p>`,
      table([["a"]]),
    ]),
  ],
  odt: [
    odt([span("T1", "a"), span("T2", "b")], {
      automaticStyles: textStyle("T1", BOLD) + textStyle("T2", RED),
    }),
    odt([span("T2", "a"), span("T1", "b")], {
      automaticStyles: textStyle("T1", `${RED} officeooo:rsid="0a"`) + textStyle("T2", BOLD),
      parts: { "Thumbnails/thumbnail.png": png() },
    }),
  ],
  pptx: [
    pptx([{ shapes: shape(2, "Text", ["<a:p><a:r><a:rPr/><a:t>One two</a:t></a:r></a:p>"]) }]),
    pptx(
      [
        {
          shapes: shape(2, "Text", [
            '<a:p><a:r><a:rPr dirty="0"/><a:t>One</a:t></a:r><a:r><a:rPr err="1"/><a:t> two</a:t></a:r></a:p>',
          ]),
        },
      ],
      {
        links: { view: ["viewProps", "viewProps.xml"] },
        parts: { "ppt/viewProps.xml": { type: "presentationml.viewProps", data: "<viewPr/>" } },
      },
    ),
  ],
};

describeWith(["python3"], "noise and indent", () => {
  describe.each(Object.entries(SAVES))("on a %s", (format, [plain, noisy]) => {
    test("noise gives two saves the same parts", async () => {
      const partsAfter = async (bytes) =>
        JSON.stringify(partsOf(await tidied(bytes, "noise"))).replace(/ xmlns:w14=\S+?\\"(?=>)/, "");
      expect(await partsAfter(noisy)).toBe(await partsAfter(plain));
    });

    test.each(["noise", "indent", "noise,indent"])(
      "%s keeps the text, and is frozen and idempotent",
      async (rules) => {
        const blob = await tidied(noisy, rules);
        expect(await textView(blob)).toBe(await textView(noisy));
        expect((await tidied(blob, rules)).equals(blob)).toBe(true);
        // A different digest here means that released blobs would change.
        expect(sha256(blob).slice(0, 16)).toMatchSnapshot(`${format} ${rules}`);
      },
    );
  });

  test("indent breaks lines between elements, but not in text or unknown XML", async () => {
    const data = "<order><item/><item/></order>";
    const parts = partsOf(await tidied(odt(["**a****b**"], { parts: { "data.xml": data } }), "indent"));
    expect(parts["content.xml"]).toContain(
      '<office:text>\n\t\t\t<text:p><text:span text:style-name="T1">a</text:span><text:span',
    );
    expect(parts["data.xml"]).toBe(data);
  });

  test("noise keeps a paragraph id that another part refers to", async () => {
    const bytes = docx([`<w:p ${W14} w14:paraId="1A2B3C4D"/>`], {
      parts: { "word/tasks.xml": { data: '<task at="1A2B3C4D"/>' } },
    });
    expect(partsOf(await tidied(bytes, "noise"))["word/document.xml"]).toContain("1A2B3C4D");
  });

  test("UTF-16 parts are tidied and stay UTF-16", async () => {
    const wide = rewritten(SAVES.docx[1], (xml) =>
      Buffer.from(`\ufeff${xml.replace("UTF-8", "UTF-16")}`, "utf16le"),
    );
    const blob = await tidied(wide, "all");
    expect(blob.includes(Buffer.from("proofErr", "utf16le"))).toBe(false);
    expect(blob.includes(Buffer.from("An idea", "utf16le"))).toBe(true);
    expect(await textView(blob)).toBe(await textView(wide));
  });

  test.each([
    [
      "a signed package",
      docx([`<w:p w:rsidR="00A1"/>`], { parts: { "_xmlsignatures/sig1.xml": { data: "<Signature/>" } } }),
    ],
    ["a zip that is no document", zipOf({ "b.xml": "<a><b/></a>", "a.xml": "<a><b/></a>" })],
    ["a document with malformed XML", docx(["<w:p><w:r></w:p>"])],
  ])("%s stays as it is", async (_, bytes) => {
    expect((await tidied(bytes, "all")).equals(await cleaned(bytes))).toBe(true);
  });

  test("an unknown rule is an error that lists the rules", () => {
    const { status, stderr } = sandbox().pipe(docx(["A"]), "clean", "--tidy", "noise,shiny");
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/"shiny" is not a tidy rule; choose from noise/),
    ]);
  });
});

describeWith(["soffice", "python3"], "saving again in LibreOffice", () => {
  const text = odt([
    "# Plan",
    "A **bold** idea",
    "<text:list><text:list-item><text:p>one</text:p></text:list-item></text:list>",
    odfTable([["a"]]),
  ]);
  const slides = odp([{ title: "Intro", body: ["A **bold** start"] }]);
  const sheet = xlsx({ Budget: [["Tea", 3, "=B1*2"]] });
  test.each([
    ["odt", "odt", text],
    ["docx", "odt", text],
    ["ods", "xlsx", sheet],
    ["xlsx", "xlsx", sheet],
    ["odp", "odp", slides],
  ])("gives the same %s blob", async (format, extension, original) => {
    const folder = sandbox().write(`original.${extension}`, original);
    // The first saves turn our sample into a file of LibreOffice's own.
    let name = `original.${extension}`;
    const saves = [1, 2, 3, 4].map((number) => {
      const bytes = convert(folder, format, [name])(name);
      name = `save${number}.${format}`;
      folder.write(name, bytes);
      return bytes;
    });
    const [before, after] = [await tidied(saves[2], "noise,indent"), await tidied(saves[3], "noise,indent")];
    expect(partsOf(after)).toEqual(partsOf(before));
    expect(after.equals(before)).toBe(true);
  });
});
