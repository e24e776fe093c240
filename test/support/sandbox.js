import { spawnSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export const PROJECT = join(import.meta.dirname, "..", "..");
export const LAUNCHER = join(PROJECT, "bin", "zipdoc.js");

/** A scratch folder with its own home, removed when the test ends. */
export function sandbox() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "zipdoc-test-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const home = join(root, "home");
  mkdirSync(home);
  writeFileSync(
    join(home, ".gitconfig"),
    "[user]\nname = Test\nemail = test@example.com\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n",
  );
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_EDITOR: "true",
    LC_ALL: "C.UTF-8",
  };
  return new Folder(root, env).folder("work");
}

/** A git repository, with zipdoc installed and its attributes committed unless `install` is false. */
export function repository({ install = true } = {}) {
  const repo = sandbox();
  repo.git("init");
  if (install) {
    repo.ok("install");
    repo.commit();
  }
  return repo;
}

class Folder {
  constructor(root, env) {
    this.root = root;
    this.env = env;
  }

  path(...names) {
    return join(this.root, ...names);
  }

  folder(name) {
    mkdirSync(this.path(name), { recursive: true });
    return new Folder(this.path(name), this.env);
  }

  write(name, content) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
    return this;
  }

  append(name, text) {
    return this.write(name, this.text(name) + text);
  }

  read(name) {
    return readFileSync(this.path(name));
  }

  text(name) {
    return this.read(name).toString();
  }

  /** Makes git look at the file's content again. */
  touch(name) {
    const time = new Date(Date.now() - 1e6 * (1 + Math.random()));
    utimesSync(this.path(name), time, time);
  }

  run(program, args, { env, ...options } = {}) {
    const result = spawnSync(program, args, {
      cwd: this.root,
      env: { ...this.env, ...env },
      maxBuffer: 2 ** 30,
      timeout: 500_000,
      ...options,
    });
    if (result.status === null && result.error) throw result.error;
    return {
      status: result.status,
      bytes: result.stdout,
      stdout: `${result.stdout}`,
      stderr: `${result.stderr}`,
    };
  }

  /** Runs a program that must succeed. */
  must(program, args, options) {
    const result = this.run(program, args, options);
    if (result.status !== 0)
      throw new Error(`${program} ${args.join(" ")}: ${result.stderr}${result.stdout}`);
    return result;
  }

  zipdoc(...args) {
    return this.run(process.execPath, [LAUNCHER, ...args]);
  }

  /** Runs zipdoc, which must succeed. */
  ok(...args) {
    return this.must(process.execPath, [LAUNCHER, ...args]);
  }

  pipe(input, ...args) {
    return this.run(process.execPath, [LAUNCHER, ...args], { input });
  }

  git(...args) {
    return this.must("git", args).stdout.trimEnd();
  }

  tryGit(...args) {
    return this.run("git", args);
  }

  commit(files = {}, message = "Change") {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
    this.git("add", "-A");
    this.git("commit", "--allow-empty", "-m", message);
    return this;
  }

  blob(name) {
    return this.must("git", ["cat-file", "blob", name]).bytes;
  }

  status() {
    return this.git("status", "--porcelain");
  }

  attribute(name, path) {
    return this.git("check-attr", "-z", name, "--", path).split("\0")[2];
  }

  clone(name, ...options) {
    this.git("clone", ...options, this.root, `../${name}`);
    return this.folder(`../${name}`);
  }
}
