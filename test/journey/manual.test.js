import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT, sandbox } from "../support/sandbox.js";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(PROJECT, "docs")).map((name) => `docs/${name}`),
]
  .filter((name) => name.endsWith(".md"))
  .map((name) => join(PROJECT, name));

const textOf = (path) => readFileSync(path, "utf8");
const proseOf = (path) => textOf(path).replace(/^```.*?^```/gms, "");
const captures = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);

/** As GitHub derives them from the headings. */
function anchorsOf(path) {
  return captures(proseOf(path), /^#+ (.+)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

test("every relative link and anchor in the manual resolves", () => {
  const links = PAGES.flatMap((page) =>
    captures(proseOf(page), /\]\((?!\w+:)([^)\s]+)\)/g).map((link) => ({ page, link })),
  );
  const broken = links.filter(({ page, link }) => {
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(PAGES.length);
  expect(broken).toEqual([]);
});

test.each(PAGES)("no heading stands twice in %s", (page) => {
  const anchors = anchorsOf(page);
  expect(anchors).toEqual([...new Set(anchors)]);
});

test("every command has an example in its help, a row in the manual, and the flags that the manual shows", () => {
  const folder = sandbox();
  const overview = folder.ok("--help").stdout;
  expect(overview).toMatch(/^Examples?:\n {2}zipdoc /m);
  const commands = captures(overview, /^ {2}(?!help|zipdoc)([a-z][\w-]+) /gm);
  expect(commands).toContain("install");

  const manual = PAGES.map(textOf).join("\n");
  for (const command of commands) {
    const help = folder.ok(command, "--help").stdout;
    expect(help.split(/^Examples?:$/m)[1] ?? "", command).toContain(`zipdoc ${command}`);
    expect(textOf(join(PROJECT, "docs/commands.md"))).toContain(`| \`${command}`);
    const uses = captures(manual, new RegExp(`zipdoc ${command} ([^\`#|\\n]*)`, "g"));
    for (const flag of captures(uses.join(" "), /(--[a-z][\w-]*)/g)) expect(help, command).toContain(flag);
  }
});
