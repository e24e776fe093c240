import { afterAll, beforeAll, expect, it } from "vitest";
import { launchChromium } from "../../scripts/chromium.js";
import { docx, table } from "../../scripts/samples/docx.js";
import { odt } from "../../scripts/samples/odf.js";
import { png } from "../../scripts/samples/png.js";
import { diffPage } from "../../src/diff/html/diff-page.ts";
import { outlinePage } from "../../src/diff/html/outline-page.ts";
import { narrowed } from "../../src/diff/narrow.ts";
import { readOutline } from "../../src/formats/read-outline.ts";
import { body, fileDiff, outline, sheet, slide } from "../support/outlines.js";
import { describeWith } from "../support/programs.js";

describeWith(["chromium"], "the page in a browser", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  }, 120_000);
  afterAll(() => browser?.close(), 120_000);

  /** `incidents` gathers every request, error and policy violation. No request leaves the browser. */
  async function open(html, options) {
    const page = await browser.newPage(options);
    const incidents = [];
    await page.route("**", (route) => {
      incidents.push(route.request().url());
      return route.abort();
    });
    page.on("console", (message) => incidents.push(message.text()));
    page.on("pageerror", (error) => incidents.push(error.message));
    await page.setContent(html);
    return { page, incidents, texts: (selector) => page.locator(selector).allTextContents() };
  }
  const openDiff = (before, after, options) => open(diffPage([fileDiff(before, after)], "Changes"), options);
  const read = async (file) => (await readOutline(file)).sections;
  const numbered = (count) => Array.from({ length: count }, (_, index) => `Line ${index}`);

  it("lists files with counts, and marks words within real emphasis", async () => {
    const files = [
      fileDiff(
        await read(docx(["Due in **March** at noon"])),
        await read(docx(["Due in **April** at **noon**"])),
      ),
      fileDiff(undefined, body("one", "two"), "b.docx"),
    ];
    const { texts } = await open(diffPage(files, "Changes"));
    expect(await texts("nav .counts")).toEqual(["+1−1", "+2−0"]);
    expect(await texts(".before del b, .after ins b, .after mark b")).toEqual(["March", "April", "noon"]);
  });

  const typed = "2*8*3 and [label](target) {++x++} {--y--} «AB» ¶ ↵ | end";

  it.each([
    ["a docx", (text) => docx([text])],
    ["a table", (text) => docx([table([[text]])])],
    ["an odt", (text) => odt([text])],
  ])("keeps text as it was typed in %s", async (_, make) => {
    const [before, after] = [await read(make(`${typed} old`)), await read(make(`${typed} new`))];
    for (const html of [diffPage([fileDiff(before, after)], ""), outlinePage("", outline(after))]) {
      const { texts } = await open(html);
      expect(await texts(".block")).toContain(`${typed} new`);
      expect(await texts(".block :is(i, u, small, span)")).toEqual([]);
    }
  });

  it("links the two places of a moved passage once", async () => {
    const passage = ["Apples are picked in autumn", "Boats leave the harbour at dawn"];
    const { page } = await openDiff(body(passage, numbered(6)), body(numbered(6), passage));
    expect(await page.locator(".pair.moved").count()).toBe(4);
    expect(await page.$$eval("a.remark", (links) => links.map(({ id, hash }) => [id, hash]))).toEqual([
      ["file-1-1-from-1", "#file-1-1-to-1"],
      ["file-1-1-to-1", "#file-1-1-from-1"],
    ]);
  });

  it("lists folded results, and says what was left out", async () => {
    const version = (text) => sheet("S", [["Sum", { text, formula: "NOW()", note: text }]]);
    const file = narrowed(fileDiff(version("1"), version("2")), { ignore: new Set(["comments"]) });
    const { texts } = await open(diffPage([file], ""));
    expect(await texts(".left-out, .remarks li")).toEqual([
      "left out: 1 change of comments",
      "1 result recalculated",
    ]);
  });

  /** What the browser makes of a cell with this format. */
  async function drawnCell(format, colorScheme) {
    const rows = [{ start: 1, count: 1, cells: [{ start: 1, count: 1 }] }];
    const section = { ...sheet("S", [["x"]]), grid: { rows, formatOf: () => format } };
    const html = outlinePage("", outline(section));
    const { page, incidents } = await open(html, { colorScheme });
    expect(incidents).toEqual([]);
    return { html, ...(await page.$eval("td", (cell) => ({ ...getComputedStyle(cell) }))) };
  }

  it.each(["light", "dark"])("gives a cell its fill, font and border in the %s theme", async (theme) => {
    const format = { fill: "#FFFF00", bold: "on", font: "Arial", "bottom border": "mediumDashed #FF0000" };
    expect(await drawnCell(format, theme)).toMatchObject({
      backgroundColor: "rgb(255, 255, 0)",
      color: "rgb(0, 0, 0)",
      fontWeight: "700",
      fontFamily: "Arial, system-ui, sans-serif",
      borderBottomStyle: "dashed",
      borderBottomWidth: "2px",
    });
  });

  it("lightens dark text in the dark theme only", async () => {
    expect((await drawnCell({ "font colour": "#000080" }, "light")).color).toBe("rgb(0, 0, 128)");
    expect((await drawnCell({ "font colour": "#000080" }, "dark")).color).toBe("rgb(153, 153, 204)");
  });

  it("lets no other text of a format into the CSS", async () => {
    const names = ["fill", "font", "font colour", "font size", "alignment", "top border", "underline"];
    const value = 'x"; } </style> intruder { color: red';
    const { html } = await drawnCell(Object.fromEntries(names.map((name) => [name, value])), "light");
    expect(html).not.toContain("intruder");
  });

  it("folds what did not change, and steps through the changes", async () => {
    const version = (word) => body(`first ${word} text`, numbered(20), `last ${word} text`);
    const { page, texts } = await openDiff(version("old"), version("new"));
    expect(await page.getByText("Line 10").isVisible()).toBe(false);
    await page.getByText("18 unchanged lines").click();
    expect(await page.getByText("Line 10").isVisible()).toBe(true);
    await page.keyboard.press("n");
    await page.getByRole("button", { name: "Next" }).click();
    expect(await texts("#position, .current .after")).toEqual(["Change 2 of 2", "last new text"]);
    await page.keyboard.press("p");
    expect(await texts(".current .after")).toEqual(["first new text"]);
  });

  it("shows a sheet as a grid whose unchanged rows unfold", async () => {
    const rows = numbered(20).map((name, index) => [name, index * 7]);
    const after = [...rows.slice(0, 19), ["Line 19", 5], ["Extra", "row"]];
    const { page, texts } = await openDiff(sheet("S", rows), sheet("S", after));
    expect(await texts("thead th")).toEqual(["", "A", "B"]);
    expect(await texts("td.changed, tr.added > *")).toEqual(["133 → 5", "21", "Extra", "row"]);
    expect(await page.getByText("Line 10").isVisible()).toBe(false);
    await page.getByText("unchanged rows").click();
    expect(await page.getByText("Line 10").isVisible()).toBe(true);
  });

  it("gives a run of empty columns one column", async () => {
    const { texts } = await open(
      outlinePage("a", outline(sheet("S", [["near", { column: 16384, text: "far" }]]))),
    );
    expect(await texts("th, td")).toEqual(["", "A", "B–XFC", "XFD", "1", "near", "", "far"]);
  });

  it("shows a table's row as cells, and marks one that was inserted", async () => {
    const row = (...texts) =>
      body({
        kind: "row",
        text: texts.join(" | "),
        cells: texts.map((text, index) => ({ column: index + 1, text })),
      });
    const { texts } = await openDiff(row("Name", "Price"), row("Name", "Size", "Price"));
    expect(await texts(".after .cells > div")).toEqual(["Name", "Size", "Price"]);
    expect(await texts("ins, del")).toEqual(["Size"]);
  });

  it("says how many changed rows do not fit", () => {
    const rows = numbered(25_010).map((text) => [text]);
    expect(diffPage([fileDiff(undefined, sheet("S", rows))], "")).toContain("10 more changed rows");
  });

  it("draws a picture before and after, without its digest", async () => {
    const version = (side) =>
      body({ kind: "image", text: `![Logo](png 8×8 0000000${side})`, image: png(0, side) });
    const { page, texts } = await openDiff(version(4), version(8));
    expect(await page.$$eval("img", (images) => images.map((image) => image.naturalWidth))).toEqual([4, 8]);
    expect(await texts(".block, .remark")).toEqual(["Picture: Logo", "Picture: Logo", "picture replaced"]);
  });

  it("says that a binary part changed, without its digest", async () => {
    const version = (digest) => body({ kind: "source", text: `[binary, 8 B, ${digest}]` });
    const { texts } = await openDiff(version("e9241470"), version("2b3aa164"));
    expect(await texts(".block, .remark")).toEqual(["[binary, 8 B]", "[binary, 8 B]", "content changed"]);
  });

  it("follows the system's theme, switches it, and fits a phone", async () => {
    const options = { colorScheme: "dark", viewport: { width: 360, height: 640 } };
    const { page } = await openDiff(body("a"), [body("b".repeat(300)), sheet("S", [numbered(40)])], options);
    const scheme = () => page.evaluate(() => getComputedStyle(document.documentElement).colorScheme);
    expect(await scheme()).toBe("dark");
    await page.getByLabel("Light or dark").click();
    expect(await scheme()).toBe("light");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  const script = "<script>console.log('ran')</script>";
  const markup = `"'></title></style>${script}<img src="https://example.invalid/a" onerror="console.log('ran')">`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${script}</svg>`;
  const hostile = (word) => [
    body(`# ${markup}`, `${markup} ${word} [link](javascript:void0)`, {
      kind: "image",
      text: `![${markup}](svg)`,
      image: Buffer.from(svg),
      digest: word,
    }),
    slide(markup + word, { kind: "row", text: word, cells: [{ column: 1, text: markup + word }] }),
    sheet(markup, [["key", { text: markup + word, formula: markup, note: markup }]]),
  ];

  it.each([
    ["diff", () => diffPage([fileDiff(hostile("old"), hostile("new"), markup)], markup)],
    ["outline", () => outlinePage(markup, outline(hostile("old")))],
  ])("keeps markup in a document as text, on the %s page", async (_, render) => {
    const { page, incidents, texts } = await open(render());
    expect([await page.title(), ...(await texts("h1"))]).toEqual([markup, markup]);
    expect(await page.locator("main :is(script, svg, [onerror], a, img:not([src^='data:']))").count()).toBe(
      0,
    );
    expect(
      await page
        .locator("img")
        .first()
        .evaluate((image) => image.naturalWidth),
    ).toBe(9);
    expect(incidents).toEqual([]);
  });

  it("has a policy that would stop markup that slipped through", async () => {
    const { incidents } = await open(diffPage([], "").replace("<main>", `<main>${markup}`));
    expect(incidents.join()).toContain("Content Security Policy");
    expect(incidents).not.toContain("ran");
    expect(incidents).not.toContain("https://example.invalid/a");
  });
});
