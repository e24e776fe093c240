import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { licenceNotices } from "../../scripts/licence-notices.js";
import { PROJECT, sandbox } from "../support/sandbox.js";

test("every bundled package has its licence's terms in the notices", () => {
  const text = readFileSync(join(PROJECT, "dist", "THIRD-PARTY-LICENCES.txt"), "utf8");
  const notices = text.split(/^== /m).slice(1);
  expect(notices.map((notice) => notice.split(" ")[0])).toEqual(
    expect.arrayContaining(["saxes", "@nodable/entities", "yauzl"]),
  );
  for (const notice of notices) expect(notice).toMatch(/copyright.*warrant/is);
});

test.each([undefined, " \n"])("a package whose licence file is %j stops the build", (licence) => {
  const folder = sandbox().write("package.json", '{ "name": "bare", "version": "1.0.0" }');
  if (licence) folder.write("LICENSE", licence);
  expect(() => licenceNotices([folder.root])).toThrow("bare is bundled but has no licence text");
});
