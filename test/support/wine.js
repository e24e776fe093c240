import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { condaEnvironment } from "./conda.js";
import { LAUNCHER } from "./sandbox.js";

/** Wine's drive Z: is the root of the machine. */
export function windowsPath(path) {
  return `Z:${path.replaceAll("/", "\\")}`;
}

/** A Windows of its own for the tests of one `describe`. It has Node, and neither git nor sh. */
export function wine() {
  const windows = new Wine();
  beforeAll(() => windows.boot(), 600_000);
  afterAll(() => windows.shutDown(), 60_000);
  return windows;
}

class Wine {
  #count = 0;

  boot() {
    this.node = join(condaEnvironment("nodejs=20", { platform: "win-64" }), "node.exe");
    this.root = mkdtempSync(join(tmpdir(), "zipdoc-wine-"));
    this.env = {
      PATH: process.env.PATH,
      HOME: this.root,
      LC_ALL: "C.UTF-8",
      WINEPREFIX: join(this.root, "prefix"),
      WINEDEBUG: "-all",
      // Wine would offer to download .NET and a browser.
      WINEDLLOVERRIDES: "mscoree,mshtml=",
    };
    // Node refuses to start on Windows 7, which is what Wine 8 claims to be.
    const { status, error } = spawnSync("wine", ["winecfg", "-v", "win10"], {
      env: this.env,
      stdio: "ignore",
    });
    if (status !== 0) throw error ?? new Error("Wine did not start");
  }

  shutDown() {
    if (!this.root) return;
    for (const flag of ["-k", "-w"]) spawnSync("wineserver", [flag], { env: this.env });
    rmSync(this.root, { recursive: true, force: true });
  }

  /** Streams are files, since Windows Node cannot use a Unix pipe. `stdin` names one in the folder. */
  async run(folder, program, args, { stdin } = {}) {
    const [out, err] = ["out", "err"].map((name) => join(this.root, `${name}-${this.#count++}`));
    const stdio = [
      openSync(stdin ? folder.path(stdin) : "/dev/null"),
      openSync(out, "w"),
      openSync(err, "w"),
    ];
    const child = spawn("wine", [program, ...args], { cwd: folder.root, env: this.env, stdio });
    for (const descriptor of stdio) closeSync(descriptor);
    const [status] = await once(child, "exit");
    const bytes = readFileSync(out);
    return { status, bytes, stdout: `${bytes}`, stderr: readFileSync(err, "utf8") };
  }

  zipdoc(folder, args, options) {
    return this.run(folder, this.node, [windowsPath(LAUNCHER), ...args], options);
  }
}
