import { expect, test } from "vitest";
import { mutateBytes } from "../../scripts/fuzz/mutate.js";
import { filterSession } from "../../scripts/fuzz/targets.js";
import { seeded } from "../../scripts/samples/random.js";
import { repository } from "../support/sandbox.js";

test("filter-process answers a damaged session, or says what is wrong with it", () => {
  const [repo, random] = [repository({ install: false }), seeded(7)];
  for (let round = 0; round < 12; round++) {
    const { status, stdout, stderr } = repo.pipe(mutateBytes(random, filterSession()), "filter-process");
    if (status === 0) expect(stdout).toMatch(/0000$/);
    else expect([status, stderr]).toEqual([2, expect.stringMatching(/meant to be run by git: .*\n$/)]);
  }
});
