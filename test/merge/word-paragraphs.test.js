import { describe, expect, test } from "vitest";
import { docx, paragraph, picture, run, WORD_NAMESPACES } from "../../scripts/samples/docx.js";
import { splitWords } from "../../src/align/words.ts";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";

const p = (content, properties = "") =>
  `<w:p>${properties && `<w:pPr>${properties}</w:pPr>`}${content}</w:p>`;
const colour = (value) => `<w:color w:val="${value}"/>`;
const BIG = '<w:sz w:val="28"/>';
const struck = (text) => `<w:del w:id="1" w:author="Ann"><w:r><w:delText>${text}</w:delText></w:r></w:del>`;

/** Each version is a document, or its blocks. */
async function merge(versions, favoured) {
  const documents = versions.map((version) => (Array.isArray(version) ? docx(version) : version));
  const { bytes, conflicts, refusal } = await merged(...documents, favoured);
  expect(refusal).toBeUndefined();
  const parts = partsOf(bytes);
  return { parts, conflicts, body: /<w:body>(.*)<\/w:body>/s.exec(parts["word/document.xml"])[1] };
}

const bothWays = (base, one, other) => [
  [base, one, other],
  [base, other, one],
];

test.each([
  "3/20/2027",
  "2027-03-20",
  "20-Mar-2027",
  "2027年3月20日",
  "10:30",
  "v2.1.0-rc.1",
  "ann.lee@mail.example.org",
  "https://example.org/a/b?c=1",
])("%s is one word", (value) => {
  expect(splitWords(`see (${value}).`)).toEqual(["see", " ", "(", value, ")", "."]);
});

describe("formats", () => {
  const text = (properties) => [p(run("sow the dill", properties))];

  test("merge property by property, in the order of the schema", async () => {
    for (const versions of bothWays(text(BIG), text(`<w:b/>${colour("FF0000")}${BIG}`), text("<w:i/>"))) {
      const { body, conflicts } = await merge(versions);
      expect([body, conflicts]).toEqual([text(`<w:b/><w:i/>${colour("FF0000")}`)[0], []]);
    }
  });

  test.each(["sow all the dill", "sow the dill now", "sow dill", "sow some dill"])(
    "of a passage reach the other side's words: %s",
    async (words) => {
      for (const versions of bothWays(text(), text(BIG), [words])) {
        const { body, conflicts } = await merge(versions);
        expect([body, conflicts]).toEqual([p(run(words, BIG)), []]);
      }
    },
  );

  test("of one word do not spread to a new word beside it", async () => {
    const { body } = await merge([["sow dill"], ["sow **dill**"], ["sow dill now"]]);
    expect(body).toBe(paragraph("sow **dill** now"));
  });

  test("of parts of one word merge letter by letter", async () => {
    const bold = [p(run("unbreak", "<w:b/>") + run("able"))];
    const italic = [p(run("un") + run("breakable", "<w:i/>"))];
    for (const versions of bothWays(["unbreakable"], bold, italic)) {
      const { body, conflicts } = await merge(versions);
      const expected = run("un", "<w:b/>") + run("break", "<w:b/><w:i/>") + run("able", "<w:i/>");
      expect([body, conflicts]).toEqual([p(expected), []]);
    }
  });

  test("of a list reach the other side's new item", async () => {
    const item = (words, list, format) =>
      p(run(words, format), `<w:numPr><w:numId w:val="${list}"/></w:numPr>`);
    const list = (items, ...format) => items.map((words) => item(words, ...format));
    for (const versions of bothWays(list(["a", "b"], 1), list(["a", "b"], 2, BIG), list(["a", "b", "c"], 1)))
      expect((await merge(versions)).body).toBe(list(["a", "b", "c"], 2, BIG).join(""));
  });

  test("that clash are one tracked format change", async () => {
    const versions = [text(), text(`<w:b/>${colour("FF0000")}`), text(colour("0000FF"))];
    const { body, conflicts } = await merge(versions);
    expect(conflicts).toMatchObject([
      { ours: "sow the dill (colour FF0000)", theirs: "sow the dill (colour 0000FF)" },
    ]);
    const change = `<w:rPrChange w:id="9000" w:author="theirs"><w:rPr><w:b/>${colour("FF0000")}</w:rPr></w:rPrChange>`;
    expect(body).toBe(text(`<w:b/>${colour("0000FF")}${change}`)[0]);
    expect((await merge(versions, "theirs")).body).toBe(text(`<w:b/>${colour("0000FF")}`)[0]);
  });

  test("of a paragraph that clash are one too", async () => {
    const align = (value) => `<w:jc w:val="${value}"/>`;
    const { body, conflicts } = await merge(
      ["left", "center", "right"].map((value) => [p(run("Dill"), align(value))]),
    );
    expect(conflicts).toMatchObject([
      { ours: "alignment center", theirs: "alignment right", isMarked: true },
    ]);
    const change = `<w:pPrChange w:id="9000" w:author="theirs"><w:pPr>${align("center")}</w:pPr></w:pPrChange>`;
    expect(body).toBe(p(run("Dill"), align("right") + change));
  });
});

test.each([
  ["words at the end of a paragraph", ["one two three", "four five six more"]],
  ["a paragraph between two", ["one two three", "brand new", "four five six"]],
])("adding %s that the other side marked as deleted conflicts", async (_, edited) => {
  const base = ["one two three", "four five six"];
  for (const versions of bothWays(
    base,
    base.map((text) => p(struck(text))),
    edited,
  ))
    expect((await merge(versions)).conflicts).toMatchObject([{ isMarked: true }]);
});

test("adding to the end of a section that the other side marked as deleted conflicts", async () => {
  const heading = p(struck("Herbs"), '<w:pStyle w:val="Heading1"/>');
  for (const versions of bothWays(
    ["# Herbs", "Sow dill", "# Fruit"],
    [heading, p(struck("Sow dill")), "# Fruit"],
    ["# Herbs", "Sow dill", "Pick mint", "# Fruit"],
  ))
    expect((await merge(versions)).conflicts).toMatchObject([{ isMarked: true }]);
});

test("a bookmark that the sides set at two places is a conflict, and stands at the winner's", async () => {
  const marked = (text) =>
    p(`<w:bookmarkStart w:id="1" w:name="here"/>${run(text)}<w:bookmarkEnd w:id="1"/>`);
  const [first, last] = [
    [marked("Dill"), "Mint", "Sage"],
    ["Dill", "Mint", marked("Sage")],
  ];
  for (const [base, ours, theirs] of bothWays(["Dill", "Mint", "Sage"], first, last)) {
    const open = await merge([base, ours, theirs]);
    expect(open.conflicts).toMatchObject([{ place: "bookmark here" }]);
    expect(open.body).toBe(ours.map(paragraph).join(""));
    expect((await merge([base, ours, theirs], "theirs")).body).toBe(theirs.map(paragraph).join(""));
  }
});

describe("comments", () => {
  const W14 = 'xmlns:w14="http://schemas.microsoft.com/office/word/2010/wordml"';
  /** The first comment is the thread's start, and the others reply to it. */
  function thread(...texts) {
    const each = (markupOf) => texts.map(markupOf).join("");
    const starts = each((_, id) => `<w:commentRangeStart w:id="${id}"/>`);
    const ends = each(
      (_, id) => `<w:commentRangeEnd w:id="${id}"/><w:r><w:commentReference w:id="${id}"/></w:r>`,
    );
    const comments = each(
      (text, id) =>
        `<w:comment w:id="${id}" w:author="Ann"><w:p w14:paraId="1000000${id}">${run(text)}</w:p></w:comment>`,
    );
    const links = each(
      (_, id) => `<w15:commentEx w15:paraId="1000000${id}"${id ? ' w15:paraIdParent="10000000"' : ""}/>`,
    );
    return docx([p(starts + run("Dill") + ends)], {
      links: { rId8: ["comments", "comments.xml"], rId9: ["commentsExtended", "commentsExtended.xml"] },
      parts: {
        "word/comments.xml": {
          type: "wordprocessingml.comments",
          data: `<w:comments ${WORD_NAMESPACES} ${W14}>${comments}</w:comments>`,
        },
        "word/commentsExtended.xml": {
          type: "wordprocessingml.commentsExtended",
          data: `<w15:commentsEx xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">${links}</w15:commentsEx>`,
        },
      },
    });
  }
  /** How many comments are anchored, how many there are, and how many of them are replies. */
  const countsIn = ({ body, parts }) =>
    [
      [body, "<w:commentReference"],
      [parts["word/comments.xml"], "<w:comment "],
      [parts["word/commentsExtended.xml"], "paraIdParent"],
    ].map(([xml, mark]) => xml.split(mark).length - 1);

  test("two replies are both kept, even under one id", async () => {
    const result = await merge([thread("Why?"), thread("Why?", "Taste"), thread("Why?", "Smell")]);
    expect([countsIn(result), result.conflicts]).toEqual([[3, 3, 2], []]);
  });

  test("a reply to a deleted comment conflicts, and the thread stays or goes whole", async () => {
    const versions = [thread("Why?"), thread(), thread("Why?", "Taste")];
    const open = await merge(versions);
    expect(open.conflicts).toMatchObject([
      { place: 'the comment "Why?"', ours: "(deleted)", theirs: '(replied "Taste")' },
    ]);
    expect(countsIn(open)).toEqual([2, 2, 1]);
    expect(countsIn(await merge(versions, "theirs"))).toEqual([2, 2, 1]);
    expect(countsIn(await merge(versions, "ours"))).toEqual([0, 0, 0]);
  });

  test("one explains an edit of a deleted paragraph", async () => {
    const { parts, body, conflicts } = await merge([
      ["# Herbs", "Sow dill in May", "End"],
      ["# Herbs", "End"],
      ["# Herbs", "Sow dill in June", "End"],
    ]);
    expect(conflicts).toHaveLength(1);
    expect(body).toContain('<w:commentReference w:id="1"/>');
    expect(parts["word/comments.xml"]).toMatch(/<w:comment w:id="1".*ours.* deleted this passage/);
  });
});

test("a new cross-reference to a deleted paragraph conflicts", async () => {
  const target = p(`<w:bookmarkStart w:id="1" w:name="_Ref1"/>${run("Beans")}<w:bookmarkEnd w:id="1"/>`);
  const citation = p(`${run("See ")}<w:fldSimple w:instr="REF _Ref1">${run("Beans")}</w:fldSimple>`);
  const versions = [
    [target, "Text", "See "],
    ["Text", "See "],
    [target, "Text", citation],
  ];
  expect((await merge(versions)).conflicts).toMatchObject([
    { ours: "(deleted)", theirs: "Beans (the target of a new cross-reference)" },
  ]);
  expect((await merge(versions, "theirs")).body).toContain('w:name="_Ref1"');
});

describe("marks", () => {
  test("go inside a content control", async () => {
    const control = (text) => [
      p(
        `<w:sdt><w:sdtPr><w:tag w:val="a"/></w:sdtPr><w:sdtContent>${run(`pay ${text} now`)}</w:sdtContent></w:sdt>`,
      ),
    ];
    const { body } = await merge(["10", "12", "15"].map(control));
    expect(body.match(/<w:(sdt|del|ins)\b/g)).toEqual(["<w:sdt", "<w:del", "<w:ins"]);
  });

  test("never split a control whose properties changed", async () => {
    const control = (tag, text) => [
      p(`<w:sdt><w:sdtPr><w:tag w:val="${tag}"/></w:sdtPr><w:sdtContent>${run(text)}</w:sdtContent></w:sdt>`),
    ];
    const base = control("a", "pay 10 now");
    for (const versions of bothWays(base, control("b", "pay 10 now"), control("a", "pay 10 euros now")))
      expect((await merge(versions)).body).toBe(control("b", "pay 10 euros now")[0]);
    const { body, conflicts } = await merge([base, control("b", "pay 12 now"), control("c", "pay 15 now")]);
    expect([body.match(/(?<=<w:tag w:val=")\w/g), conflicts.length]).toEqual([["b", "c"], 1]);
  });

  test("go inside a link from which one side deleted the word", async () => {
    const link = (text) => [p(`<w:hyperlink w:anchor="top">${run(text)}</w:hyperlink>`)];
    for (const versions of bothWays(...["the old list", "the list", "the new list"].map(link))) {
      const { body, conflicts } = await merge(versions);
      expect([body.match(/<w:hyperlink/g).length, conflicts.length]).toEqual([1, 1]);
      expect(body).toMatch(/<w:hyperlink.*<w:(ins|del) .*new.*<\/w:hyperlink>/);
    }
  });

  test("take in the whole of a simple field, which is spelled in runs for that", async () => {
    const field = (name) => [
      p(`${run("Dear ")}<w:fldSimple w:instr="MERGEFIELD ${name}">${run(name)}</w:fldSimple>`),
    ];
    const { body, conflicts } = await merge(["Name", "First", "Last"].map(field));
    const piecesIn = (kind) =>
      body
        .match(new RegExp(`<w:${kind} .*?</w:${kind}>`, "g"))
        .join("")
        .replace(/<w:fldChar w:fldCharType="(\w+)"\/>|<w:(\w+Text|t)\b[^>]*>([^<]*)|<[^>]*>/g, "$1 $2 $3")
        .split(/ +/)
        .join(" ")
        .trim();
    expect(conflicts).toMatchObject([{ isMarked: true }]);
    expect(piecesIn("del")).toBe("begin delInstrText MERGEFIELD First separate delText First end");
    expect(piecesIn("ins")).toBe("begin instrText MERGEFIELD Last separate t Last end");
    expect(body).not.toContain("fldSimple");
  });

  test.each([
    ["no properties", "", (mark) => `<m:fPr><m:ctrlPr><${mark}/></m:ctrlPr></m:fPr>`],
    [
      "a format",
      "<m:fPr><m:ctrlPr><w:rPr><w:i/></w:rPr></m:ctrlPr></m:fPr>",
      (mark) => `<m:fPr><m:ctrlPr><${mark}><w:rPr><w:i/></w:rPr></${mark}></m:ctrlPr></m:fPr>`,
    ],
  ])("take in the bar of a fraction with %s", async (_, properties, markedProperties) => {
    const letter = (name) => `<m:r><m:t>${name}</m:t></m:r>`;
    const fraction = (head, above, below) =>
      `<m:f>${head}<m:num>${above}</m:num><m:den>${below}</m:den></m:f>`;
    const equation = (content) => p(`${run("So we get")}<m:oMath>${content}</m:oMath>`);
    const tracked = (mark, ...names) =>
      fraction(markedProperties(mark), ...names.map((name) => `<${mark}>${letter(name)}</${mark}>`));
    const { body } = await merge([
      [equation(letter("x"))],
      [equation(fraction(properties, letter("a"), letter("b")))],
      [equation(fraction(properties, letter("c"), letter("d")))],
    ]);
    expect(body.replace(/ w:\w+="\w+"/g, "")).toBe(
      equation(tracked("w:del", "a", "b") + tracked("w:ins", "c", "d")),
    );
  });

  test("go inside an equation", async () => {
    const { body } = await merge(
      ["x", "y", "z"].map((name) => [
        p(`${run("So we get")}<m:oMath><m:r><m:t>${name}</m:t></m:r></m:oMath>`),
      ]),
    );
    expect(body.replace(/ w:\w+="\w+"/g, "")).toBe(
      p(
        `${run("So we get")}<m:oMath><w:del><m:r><m:t>y</m:t></m:r></w:del><w:ins><m:r><m:t>z</m:t></m:r></w:ins></m:oMath>`,
      ),
    );
  });
});

test("a conflict names its heading, and a picture by its kind", async () => {
  const withPicture = picture("rId7").replace("<w:p>", `<w:p>${run("See ")}`);
  const options = {
    links: { rId7: ["image", "a.png"] },
    parts: { "word/a.png": { type: "image/png", data: "png" } },
  };
  const { conflicts } = await merge([
    ["# Herbs", "See "],
    ["# Herbs", "See below"],
    docx(["# Herbs", withPicture], options),
  ]);
  expect(conflicts).toMatchObject([
    { place: 'the text under "Herbs" at "See below"', ours: "below", theirs: "[picture or shape]" },
  ]);
});

describe("Word's rules", () => {
  test("a cell that each side took a paragraph from gets an empty one", async () => {
    const cell = (...texts) => [
      `<w:tbl><w:tr><w:tc>${texts.map(paragraph).join("")}</w:tc><w:tc>${paragraph("kept")}</w:tc></w:tr></w:tbl>`,
    ];
    const { body } = await merge([cell("one", "two"), cell("one"), cell("two")]);
    expect(body).toContain("<w:tc><w:p/></w:tc>");
  });

  test("settings stand in the order of the schema", async () => {
    const [proof, fonts, tabs] = [
      '<w:proofState w:spelling="clean"/>',
      "<w:embedSystemFonts/>",
      '<w:defaultTabStop w:val="720"/>',
    ];
    const { parts } = await merge(
      [tabs, proof + tabs, fonts + tabs].map((settings) => docx(["Text"], { inner: { settings } })),
    );
    expect(parts["word/settings.xml"]).toContain(fonts + proof + tabs);
  });

  test("a field that would have two ends keeps one, with a conflict", async () => {
    const step = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
    const start = p(
      `${step("begin")}<w:r><w:instrText>QUOTE a</w:instrText></w:r>${step("separate")}${run("first")}`,
    );
    const end = p(run("last") + step("end"));
    const { body, conflicts } = await merge([
      [start, "one", "two", end, "three", "four", "five"],
      [start, "one", "two", "last", "three", p(run("four") + step("end")), "five"],
      [start, p(run("one") + step("end")), "two", "last", "three", "four", "five"],
    ]);
    expect(body.match(/(?<=fldCharType=")\w+/g)).toEqual(["begin", "separate", "end"]);
    expect(conflicts).toMatchObject([{ isMarked: false }]);
  });

  test("two versions of a shape have two ids", async () => {
    const shape = (width) => [
      p(
        `<w:r><w:pict><v:shape xmlns:v="urn:schemas-microsoft-com:vml" id="s1" style="width:${width}pt"/></w:pict></w:r>`,
      ),
    ];
    const { body } = await merge([10, 20, 30].map(shape));
    expect(body.match(/ id="\w+"/g)).toEqual([' id="s1"', ' id="s2"']);
  });
});
