import { symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { condaEnvironment } from "../support/conda.js";
import { describeWith } from "../support/programs.js";
import { isStored } from "../support/read-zip.js";
import { LAUNCHER, repository, sandbox } from "../support/sandbox.js";

const history = () => repository({ install: false }).commit({ "a.docx": docx(["One"]) });
const commandsIn = ({ stderr }) => stderr.match(/(?<=^ {2})git .*/gm);

function team(...cloneFlags) {
  const server = history().clone("server.git", "--bare");
  function colleaguePushes(branch = "main") {
    server.clone("colleague").commit({ k: "k" }, "Colleague").git("push", "origin", `HEAD:${branch}`);
  }
  return { server, repo: server.clone("mine", ...cloneFlags), colleaguePushes };
}

function expectRefusal(repo, message) {
  const refs = repo.git("for-each-ref");
  expect(repo.zipdoc("migrate", "--yes")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(repo.git("for-each-ref")).toBe(refs);
}

test.each([
  ["is ahead", () => {}],
  ["has diverged", (repo) => repo.commit({ mine: "" })],
  ["is no upstream", (repo) => repo.git("branch", "--unset-upstream")],
  ["is on a remote with a slash in its name", (repo) => repo.git("remote", "rename", "origin", "our/hub")],
  ["is fetched elsewhere", (repo) => repo.git("config", "remote.origin.fetch", "+refs/heads/*:refs/hub/*")],
])("migrate refuses while a remote branch has a colleague's commit and %s", (_, prepare) => {
  const { repo, colleaguePushes } = team();
  prepare(repo);
  colleaguePushes();
  repo.git("fetch", "--all");
  expectRefusal(repo, "/main has commits that main lacks");
});

test("unpushed commits, a remote branch with no local one and an unpushed migration stop nothing", () => {
  const { server, repo, colleaguePushes } = team();
  colleaguePushes("theirs");
  repo.commit({ mine: "" }).git("fetch");
  for (let number = 0; number < 25; number++) repo.git("branch", `topic-${number}`);
  const result = repo.ok("migrate", "--yes");
  expect(result.stderr).toContain("\n  origin/theirs\n");
  expect(repo.ok("migrate", "--yes").stderr).toContain("nothing to migrate");
  for (const command of commandsIn(result)) repo.must("sh", ["-c", command]);
  expect(server.git("log", "-1", "--format=%s", "theirs")).toBe("Colleague");
  expect(server.git("branch", "--points-at", repo.git("rev-parse", "main")).split("\n")).toHaveLength(26);
});

test.each([[[]], [["--bare"]]])(
  "the printed push spares a commit that arrives later, from a clone %j",
  (flags) => {
    const { server, repo, colleaguePushes } = team(...flags);
    const [push] = commandsIn(repo.ok("migrate", "--yes"));
    colleaguePushes();
    repo.git("fetch");
    expect(repo.run("sh", ["-c", push]).stderr).toContain("stale info");
    expect(server.git("log", "-1", "--format=%s")).toBe("Colleague");
  },
);

test("migrate needs no sh on PATH, and prints no syntax that only sh knows", () => {
  const { repo } = team();
  repo.git("tag", "local-only");
  for (const key of ["fetch.prune", "fetch.pruneTags"]) repo.git("config", key, "true");
  const bin = repo.folder("../bin");
  symlinkSync(repo.must("sh", ["-c", "command -v git"]).stdout.trim(), bin.path("git"));
  const env = { PATH: bin.root };
  const commands = commandsIn(repo.must(process.execPath, [LAUNCHER, "migrate", "--yes"], { env }));
  expect([isStored(repo.blob("HEAD:a.docx")), repo.status()]).toEqual([true, ""]);
  expect(commands.join("\n")).not.toMatch(/[|&;$'`%<>()]/);
  for (const command of commands) repo.must("/bin/sh", ["-c", command], { env });
  expect([repo.git("for-each-ref", "refs/zipdoc"), repo.git("tag")]).toEqual(["", "local-only"]);
});

test("migrate refuses between two commits of one cherry-pick", () => {
  const repo = history().commit({ n: "1" }).commit({ n: "2" });
  repo.tryGit("cherry-pick", "HEAD~", "HEAD");
  expectRefusal(repo.commit({ n: "3" }), "of several commits is under way");
});

describeWith(["micromamba"], "migrate under reftable", () => {
  test.each(["cherry-pick", "revert"])(
    "refuses an unfinished %s",
    (command) => {
      const repo = sandbox();
      repo.env.PATH = join(condaEnvironment("git"), "bin") + delimiter + repo.env.PATH;
      repo.git("init", "--ref-format=reftable");
      for (const n of ["1", "2", "3"]) repo.commit({ "a.docx": docx(["One"]), n });
      repo.tryGit(command, "HEAD~");
      expectRefusal(repo, `a ${command} is under way`);
      repo.git(command, "--abort");
      repo.ok("migrate", "--yes");
      expect(isStored(repo.blob("HEAD:a.docx"))).toBe(true);
    },
    600_000,
  );
});
