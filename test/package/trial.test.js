import { execFile } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { condaEnvironment } from "../support/conda.js";
import { CORPUS } from "../support/corpus.js";
import { describeWith } from "../support/programs.js";
import { PROJECT, sandbox } from "../support/sandbox.js";
import { pack, projectCopy } from "./packing.js";

/** conda-forge's oldest Node within `engines` comes first, and its newest last. */
const SETUPS = [
  { node: "nodejs=20.17.0", git: "system" },
  { node: "nodejs=22", git: "newest" },
  { node: "nodejs", git: "newest" },
];
const REAL_MERGES = ["odt-owasp-api-top10", "xlsx-atomica-databook-udt"];

describeWith(["micromamba"], "with conda-forge's programs", () => {
  test("one tarball passes the trial on each Node and git, and stores the same bytes", async () => {
    const copy = projectCopy();
    const args = [join(PROJECT, "scripts/trial.js"), pack(copy)];
    if (CORPUS) args.push(...REAL_MERGES.map((name) => join(CORPUS, "merges", name)));
    const newestGit = copy.folder("../newest-git");
    symlinkSync(join(condaEnvironment("git"), "bin/git"), newestGit.path("git"));

    const results = [];
    for (const { node, git } of SETUPS) {
      const nodeFolder = join(condaEnvironment(node), "bin");
      const PATH = [...(git === "newest" ? [newestGit.root] : []), nodeFolder, process.env.PATH].join(":");
      // A worker that blocks for this long misses Vitest's calls.
      const { stdout } = await promisify(execFile)(join(nodeFolder, "node"), args, {
        env: { ...copy.env, PATH },
      });
      results.push(JSON.parse(stdout));
    }
    expect(new Set(results.map(({ node }) => node)).size).toBe(SETUPS.length);
    expect(results[1].git).toBe(newestGit.must(newestGit.path("git"), ["--version"]).stdout.trim());
    expect(Object.keys(results[0].stored)).toContain("notes.odt");
    for (const { node, git, stored } of results) expect(stored, `${node}, ${git}`).toEqual(results[0].stored);
  });

  test("actionlint accepts the workflow", () => {
    const actionlint = join(condaEnvironment("actionlint"), "bin/actionlint");
    const result = sandbox().run(actionlint, [join(PROJECT, ".github/workflows/trial.yml")]);
    expect(result).toMatchObject({ status: 0, stdout: "" });
  });
});
