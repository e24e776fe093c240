import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** Outlives `npm ci`. Delete it to move a spec without a version on to the newest release. */
const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "zipdoc-tests", "conda");

/**
 * The folder of a conda-forge environment that holds `spec`, such as "git" or "nodejs=22", made at the first call.
 * Programs are in its `bin`, or for the platform "win-64" in the folder itself. Needs `micromamba`.
 */
export function condaEnvironment(spec, { platform } = {}) {
  const link = join(CACHE, encodeURIComponent(platform ? `${spec}-${platform}` : spec).replaceAll("%", "_"));
  if (!existsSync(link)) create(link, [spec, ...(platform ? ["--platform", platform] : [])]);
  return realpathSync(link);
}

/** An environment cannot be moved, so a link marks it as whole. Of two tests that race, the first link stays. */
function create(link, args) {
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(`${link}-`);
  const prefix = join(folder, "env");
  const { status, error, stderr } = spawnSync(
    "micromamba",
    ["create", "--yes", "--quiet", "--prefix", prefix, "--override-channels", "-c", "conda-forge", ...args],
    { encoding: "utf8" },
  );
  try {
    if (status !== 0) throw new Error(`micromamba could not install ${args.join(" ")}: ${error ?? stderr}`);
    symlinkSync(prefix, link);
  } catch (failure) {
    rmSync(folder, { recursive: true, force: true });
    if (failure.code !== "EEXIST") throw failure;
  }
}
