// Builds the bundle on `npm ci`, `npm pack` and `npm install -g <git URL>`.
// The last is broken for packages that build (npm/cli#8440); the two functions below work around that.
import { execSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, readlinkSync, unlinkSync } from "node:fs";
import { join, sep } from "node:path";

const root = join(import.meta.dirname, "..");

installBuildTools();
await import("./build.js");
replaceLinkToTemporaryClone();

/** npm prepares a git dependency with `--global` still set, which leaves out the dev dependencies. */
function installBuildTools() {
  if (existsSync(join(root, "node_modules", "esbuild"))) return;
  const inherited = Object.entries(process.env);
  const env = Object.fromEntries(inherited.filter(([name]) => !/^npm_config_(global|location)$/i.test(name)));
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", {
    cwd: root,
    env,
    stdio: "inherit",
  });
}

/** That same run links the package's global folder to the clone, which npm then deletes. */
function replaceLinkToTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isFirstRun } = process.env;
  if (!prefix || isFirstRun) return;
  const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "zipdoc");
  if (!lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (!readlinkSync(installed).includes(`${sep}git-clone`)) return;
  unlinkSync(installed);
  mkdirSync(installed);
}
