// The work of action.yml. It reads what GitHub's runner puts in the environment.
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { appendFileSync, existsSync, mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { keepComment } from "./comment.js";
import { rangeOf } from "./range.js";

const ROOT = join(import.meta.dirname, "..", "..");
const [DIFFERS, FAILED] = [1, 2];
const { env } = process;

try {
  await review(JSON.parse(readFileSync(env.GITHUB_EVENT_PATH, "utf8")));
  if (env.INPUT_CHECK === "true") check();
} catch (error) {
  fail(error.message);
}

async function review(event) {
  const page = join(mkdtempSync(join(env.RUNNER_TEMP, "zipdoc-")), "review.html");
  const flags = ["--markdown", "--exit-code", "--html", page];
  const { status, stdout } = zipdoc("diff", ...flags, rangeOf(event, env.GITHUB_SHA), "--", ...pathspecs());
  if (status === FAILED) fail("zipdoc could not compare every document; the log says why");
  if (!stdout) return;
  appendFileSync(env.GITHUB_STEP_SUMMARY, stdout);
  if (status !== 0 && existsSync(page)) appendFileSync(env.GITHUB_OUTPUT, `page=${page}\n`);
  if (env.INPUT_COMMENT !== "true" || !event.pull_request) return;
  const { GITHUB_API_URL: api, GITHUB_REPOSITORY: repository, INPUT_TOKEN: token } = env;
  try {
    await keepComment(
      { api, repository, token, number: event.pull_request.number },
      stdout,
      status >= DIFFERS,
    );
  } catch (error) {
    // A pull request from a fork gets a token that only reads.
    console.log(`::warning::No comment was written (${error.message}). It needs "pull-requests: write".`);
  }
}

function check() {
  for (const command of ["normalize", "resolve"]) {
    const { status, stdout } = zipdoc(command, "--check");
    log(stdout);
    if (status !== 0) fail(`zipdoc ${command} --check failed; the log says why`);
  }
}

/** The default covers a repository that has no zipdoc attributes too. */
function pathspecs() {
  const given = (env.INPUT_PATHS ?? "").split("\n").map((line) => line.trim());
  if (given.some(Boolean)) return given.filter(Boolean);
  const patterns = readFileSync(join(ROOT, ".gitattributes.example"), "utf8").match(/^\*\S+(?=.*zipdoc)/gm);
  return [":(attr:diff=zipdoc)", ...patterns.map((pattern) => `:(icase)${pattern}`)];
}

function zipdoc(...args) {
  const result = spawnSync(process.execPath, [join(ROOT, "bin", "zipdoc.js"), ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  log(result.stderr);
  return { status: result.status ?? FAILED, stdout: result.stdout };
}

/** The lines hold file names, which the runner must not take for commands. */
function log(lines) {
  const pause = randomUUID();
  if (lines) console.log(`::stop-commands::${pause}\n${lines}::${pause}::`);
}

function fail(message) {
  console.log(`::error::${message}`);
  process.exitCode = 1;
}
