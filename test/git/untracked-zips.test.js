import { expect, test } from "vitest";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { repository } from "../support/sandbox.js";

test("install and doctor advise tracking other zipped documents, but no archives", () => {
  const zip = zipOf({ Layout: "{}" });
  const repo = repository({ install: false }).commit({
    "a.pbix": zip,
    "b.jar": zip,
    "c.zip": zip,
    "d.txt": "PK",
  });
  const commandsIn = (text) => text.match(/zipdoc track .*/g);
  expect(commandsIn(repo.ok("install").stderr)).toEqual([expect.stringContaining("*.pbix")]);
  expect(commandsIn(repo.commit().ok("doctor").stdout)).toEqual([expect.stringContaining("*.pbix")]);
  repo.ok("track", "*.pbix");
  expect(commandsIn(repo.ok("install").stderr)).toBeNull();
});
