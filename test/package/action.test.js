import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { condaEnvironment } from "../support/conda.js";
import { describeWith } from "../support/programs.js";
import { PROJECT, repository, sandbox } from "../support/sandbox.js";

/** A branch that edits a document, while main moves on. The checkout is shallow, and has no zipdoc attributes. */
function pullRequest() {
  const origin = repository({ install: false }).commit({
    "a.docx": docx(["one two"]),
    "b.DOCX": docx(["x"]),
  });
  origin.git("checkout", "-b", "topic");
  origin
    .commit({ "a.docx": docx(["one three"]), "code.txt": "code" })
    .commit()
    .commit();
  origin.commit({ "b.DOCX": docx(["y"]) }).git("checkout", "main");
  origin.commit({ "main.docx": docx(["main"]) });
  origin.git("clone", "--depth=1", "--branch=topic", `file://${origin.root}`, "../runner");
  const [base, head] = ["main", "topic"].map((name) => ({ sha: origin.git("rev-parse", name) }));
  return { origin, runner: origin.folder("../runner"), event: { pull_request: { number: 7, base, head } } };
}

async function runAction(runner, event, inputs = {}) {
  const temp = runner.folder("../temp").write("event", JSON.stringify(event));
  temp.write("summary", "").write("output", "");
  const env = {
    ...runner.env,
    RUNNER_TEMP: temp.root,
    GITHUB_SHA: runner.git("rev-parse", "HEAD"),
    GITHUB_EVENT_PATH: temp.path("event"),
    GITHUB_STEP_SUMMARY: temp.path("summary"),
    GITHUB_OUTPUT: temp.path("output"),
    GITHUB_REPOSITORY: "team/papers",
    ...inputs,
  };
  const [status, log] = await new Promise((resolve) => {
    const script = join(PROJECT, "scripts/action/run.js");
    execFile(process.execPath, [script], { cwd: runner.root, env }, (error, stdout, stderr) =>
      resolve([error?.code ?? 0, stdout + stderr]),
    );
  });
  return { status, log, summary: temp.text("summary"), page: /^page=(.*)/.exec(temp.text("output"))?.[1] };
}

/** Stands in for GitHub's API, which no test can reach. */
async function commentServer(comments, status = 200) {
  const server = createServer(async (request, response) => {
    const sent = JSON.parse((await text(request)) || "{}");
    const id = Number(request.url.split("/").at(-1));
    if (request.method === "POST") comments.push({ id: comments.length, user: { type: "Bot" }, ...sent });
    if (request.method === "PATCH") Object.assign(comments[id], sent);
    response.writeHead(status).end(JSON.stringify(comments));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close());
  return { INPUT_COMMENT: "true", GITHUB_API_URL: `http://127.0.0.1:${server.address().port}` };
}

test("a shallow checkout gets a summary and a page of the branch's own documents", async () => {
  const { runner, event } = pullRequest();
  const { status, summary, page } = await runAction(runner, event);
  expect(status).toBe(0);
  expect(summary.match(/(?<=^- <b>)[^<]+/gm)).toEqual(["a.docx", "b.DOCX"]);
  expect(summary).toContain("<del>two</del><ins>three</ins>");
  expect(readFileSync(page, "utf8")).toContain("three");
});

test("a push shows its commits, and a new branch its last one", async () => {
  const { origin, runner } = pullRequest();
  const filesFor = async (before) =>
    (await runAction(runner, { before })).summary.match(/(?<=^- <b>)[^<]+/gm);
  expect(await filesFor("0".repeat(40))).toEqual(["b.DOCX"]);
  expect(await filesFor(origin.git("rev-parse", "main~"))).toEqual(["a.docx", "b.DOCX"]);
});

test("one comment is kept up to date, and a person's is left alone", async () => {
  const { runner, event } = pullRequest();
  const comments = [{ id: 0, user: { type: "User" }, body: "<!-- zipdoc review -->" }];
  const inputs = await commentServer(comments);
  await runAction(runner, event, inputs);
  expect(comments[1].body).toContain("a.docx");
  await runAction(runner, event, { ...inputs, INPUT_PATHS: "*.xlsx" });
  expect(comments.map(({ body }) => body.split("\n")[1])).toEqual([undefined, "No document has changed."]);
});

test("a token that only reads is a warning", async () => {
  const { runner, event } = pullRequest();
  const { status, log } = await runAction(runner, event, await commentServer([], 403));
  expect([status, log]).toEqual([0, expect.stringMatching(/^::warning::.*403/m)]);
});

test("the check fails on a compressed document, after the summary is written", async () => {
  const { runner, event } = pullRequest();
  runner.write(".gitattributes", "*.docx filter=zipdoc\n");
  const { status, log, summary } = await runAction(runner, event, { INPUT_CHECK: "true" });
  expect([status, log, summary]).toEqual([
    1,
    expect.stringMatching(/a\.docx.*^::error::zipdoc normalize/ms),
    expect.stringContaining("a.docx"),
  ]);
});

describeWith(["micromamba"], "actionlint", () => {
  test("accepts the documented workflow with the action's inputs, and no others", () => {
    const [, workflow] = /```yaml\n(.*?)```/s.exec(readFileSync(join(PROJECT, "docs/ci.md"), "utf8"));
    const local = workflow.replace(/uses: \S+\/zipdoc@\S+/, "uses: ./");
    const repo = sandbox().write("action.yml", readFileSync(join(PROJECT, "action.yml")));
    repo.git("init");
    const lint = (content) =>
      repo
        .write(".github/workflows/a.yml", content)
        .run(join(condaEnvironment("actionlint"), "bin/actionlint"), []);
    expect(lint(local)).toMatchObject({ status: 0, stdout: "" });
    expect(lint(local.replace("comment:", "remark:")).stdout).toContain('"remark" is not defined');
  });
});
