import { describe, expect, it } from "vitest";
import { epub } from "../../scripts/samples/epub.js";
import { png } from "../../scripts/samples/png.js";
import { describeWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { shown, shownLines } from "../support/shown.js";

const chapter = (body, options) => epub({ "one.xhtml": body }, options);

describe("an EPUB", () => {
  it("gives its chapters in the order of the spine, with entities decoded", async () => {
    const book = epub({
      "z z.xhtml": "<p>First&nbsp;&mdash;&amp;lt;</p>",
      "a.xhtml": "<div>Second<p>Third</p>last</div>",
    });
    expect((await shownLines(book)).slice(0, 7)).toEqual([
      "# Chapter",
      "First\u00a0—&lt;",
      "",
      "# Chapter",
      "Second",
      "Third",
      "last",
    ]);
  });

  it("changes one line for a changed sentence, and none for a new date", async () => {
    const before = await shown(chapter("<h1>Title</h1><p>An idea</p><p>End</p>"));
    const after = await shown(chapter("<h1>Title</h1><p>A plan</p><p>End</p>", { modified: "2021" }));
    expect(after).toBe(before.replace("An idea", "A plan"));
  });

  it("shows each change of markup, style or picture", async () => {
    const books = [
      ...[
        "<p>a b</p>",
        "<p>a  b</p>",
        "<p>a b</p><p/>",
        '<p class="x">a b</p>',
        "<p><u>a</u> b</p>",
        "<p>a <u>b</u></p>",
        "<blockquote><p>a b</p></blockquote>",
        "<p>a b</p><script>x</script>",
        "<table><tr><td>a</td></tr></table>",
        '<table><tr><td colspan="2">a</td></tr></table>',
      ].map((body) => chapter(body)),
      ...["x", "y"].map((css) => chapter("<p>a b</p>", { parts: { "book/s.css": css } })),
      ...[1, 2].map((colour) => chapter('<img src="p.png"/>', { parts: { "book/p.png": png(colour) } })),
    ];
    expect(new Set(await Promise.all(books.map((book) => shown(book)))).size).toBe(books.length);
  });
});

describeWith(["pandoc"], "an EPUB made by pandoc", () => {
  it.each(["epub2", "epub3"])("reads like its source, as %s", async (format) => {
    const folder = sandbox();
    const source = [
      "# One",
      "Some **bold** and a [link](http://example.com).",
      "- a\n  - b",
      "| x | y |\n|--|--|\n| 1 | 2 |",
      "See ![dot](p.png)",
    ];
    folder.write("book.md", source.join("\n\n"));
    folder.write("p.png", png(0, 5));
    folder.must("pandoc", ["book.md", "-M", "title=Book", "-t", format, "-o", "book.epub"]);
    const lines = await shownLines(folder.read("book.epub"));
    const start = lines.indexOf("# One");
    expect(lines.slice(start, start + 8)).toEqual([
      ...[source[0], source[1], "- a", "  - b", "| x | y |", "| 1 | 2 |", "See"],
      expect.stringMatching(/^!\[dot\]\(png 5×5 \w{8}\)$/),
    ]);
    expect(lines).toContain("title: Book");
  });
});
