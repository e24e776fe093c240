// Scratch git repositories for the demo, the trial and the benchmark, cut off from the user's own git config.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const LAUNCHER = join(import.meta.dirname, "..", "bin", "zipdoc.js");

const root = mkdtempSync(join(tmpdir(), "zipdoc-scratch-"));
process.on("exit", () => rmSync(root, { recursive: true, force: true }));
writeFileSync(join(root, ".gitconfig"), "[user]\nname = Demo\nemail = demo@example.com\n[gc]\nauto = 0\n");

const ENV = { PATH: process.env.PATH, HOME: root, GIT_CONFIG_NOSYSTEM: "1", LC_ALL: "C.UTF-8" };

export class Scratch {
  folder = mkdtempSync(join(root, "work-"));

  /** `setUp` installs a filter, or does nothing for plain git. */
  static repository(setUp = () => {}) {
    const scratch = new Scratch();
    scratch.git("init", "--initial-branch=main");
    setUp(scratch);
    return scratch;
  }

  path(name) {
    return join(this.folder, name);
  }

  write(name, content) {
    mkdirSync(join(this.path(name), ".."), { recursive: true });
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  run(program, args, options = {}) {
    return execFileSync(program, args, {
      cwd: this.folder,
      env: ENV,
      stdio: "pipe",
      maxBuffer: 2 ** 30,
      ...options,
    });
  }

  git(...args) {
    return this.run("git", args).toString();
  }

  zipdoc(...args) {
    return this.run(process.execPath, [LAUNCHER, ...args]).toString();
  }

  commitVersions(name, versions) {
    versions.forEach((version, index) => {
      this.write(name, version);
      this.git("add", "-A");
      this.git("commit", "--allow-empty", "-m", `Version ${index + 1}`);
    });
    return this;
  }

  /** The bytes that a clone would download. */
  packedSize() {
    this.git("-c", "pack.threads=1", "repack", "-adf");
    const packs = this.path(".git/objects/pack");
    const names = readdirSync(packs).filter((name) => name.endsWith(".pack"));
    return names.reduce((sum, name) => sum + statSync(join(packs, name)).size, 0);
  }
}

export const withZipdoc = (scratch) => scratch.zipdoc("install");
