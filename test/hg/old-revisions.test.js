import { expect, test } from "vitest";
import { odt } from "../../scripts/samples/odf.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { decode } from "../../src/hg/revisions.ts";
import { bufferSource, readAll } from "../../src/support/bytes.ts";
import { cleaned } from "../support/filters.js";
import { describeWith } from "../support/programs.js";
import { partsOf } from "../support/read-zip.js";
import { oldRevision } from "./support.js";

const decoded = async (revision) => partsOf(readAll((await decode(bufferSource(revision))).output));
const BY_ONE = "<?xml version='1.0'?>\r\n<a>\r\n <b>\r\n  <c/>\r\n </b>\r\n <d/>\r\n</a>\r\n";

describeWith(["python3"], "an old revision", () => {
  test.each([
    ["spans that touch", odt(["<text:p><text:span>a</text:span><text:span>b</text:span></text:p>"])],
    [
      "an upper-case name, and a part that was not split",
      zipOf({ "A.XML": "<a><t></t></a>", "b.rels": "<a>\r\n <b/></a>" }),
    ],
    ["indentation by one space", zipOf({ "a.xml": "<a><b/></a>", "b.xml": BY_ONE })],
    [
      "splits within such indentation",
      zipOf({ "a.xml": BY_ONE.replace("<c/>", "<c></c>").replace("<d/>", "<d></d>") }),
    ],
    ["indentation by two spaces", zipOf({ "a.xml": "<a>\r\n  <b></b>\r\n</a>" })],
    [
      "a password",
      zipOf({
        "META-INF/manifest.xml":
          '<m xmlns:manifest="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0"><manifest:encryption-data/></m>',
        "content.xml": "x><y",
      }),
    ],
  ])("with %s gets its exact parts back", async (_, document) => {
    expect(await decoded(oldRevision(document))).toEqual(partsOf(document));
  });
});

test("our own revision is never taken for an old one", async () => {
  const parts = { "a.xml": "<p>\r\n <b/>\r\n </p>" };
  expect(await decoded(await cleaned(zipOf(parts)))).toEqual(parts);
});
