import { chmodSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { move, statOf } from "../../folder/disk.ts";
import { about, UserError } from "../../support/errors.ts";
import { isExecutable, readFileIfExists, replaceFile } from "../../support/files.ts";
import type { Report } from "../../support/report.ts";
import type { Repository } from "../repository.ts";
import { ensurePartDriver, readConfig } from "../setup/config.ts";
import { type Installation, launchCommand } from "../setup/launch-command.ts";
import {
  EARLIER_SUFFIX,
  HOOKS,
  type Hook,
  hookScript,
  LAUNCH_KEY,
  RETIRED_HOOK,
  SIGNATURE,
} from "./hook-script.ts";

export function installHooks(repository: Repository, installation: Installation, report: Report): void {
  const folder = repository.gitPath("hooks");
  about(`cannot write hooks in ${folder}`, () => mkdirSync(folder, { recursive: true }));
  repository.run(["config", "--local", LAUNCH_KEY, launchCommand(installation)]);
  ensurePartDriver(repository, installation);
  removeHook(join(folder, RETIRED_HOOK));
  const outdated = HOOKS.filter((hook) => !isInstalled(folder, hook));
  for (const hook of outdated) {
    const path = join(folder, hook);
    if (statOf(path) && !isOurs(path)) {
      keepEarlierHook(path);
      report(`your ${hook} hook still runs, and is now called ${hook}${EARLIER_SUFFIX}`);
    }
    replaceFile(path, [Buffer.from(hookScript(hook))]);
    chmodSync(path, 0o755);
  }
  if (outdated.length) report(`wrote hooks in ${folder}`);
}

export function removeHooks(repository: Repository, report: Report): void {
  if (!repository.attempt(["config", "--local", "--unset-all", LAUNCH_KEY]).ok) return;
  const folder = repository.gitPath("hooks");
  if (isShared(repository, folder)) {
    report(`turned the hooks off here, and left them in ${folder}, which others may use`);
    return;
  }
  for (const hook of [...HOOKS, RETIRED_HOOK]) removeHook(join(folder, hook));
  report("removed zipdoc's hooks");
}

export function missingHooks(repository: Repository): Hook[] {
  if (!repository.optionalLine(["config", LAUNCH_KEY])) return [...HOOKS];
  const folder = repository.gitPath("hooks");
  return HOOKS.filter((hook) => !isInstalled(folder, hook));
}

export function hasRetiredHook(repository: Repository): boolean {
  return isOurs(join(repository.gitPath("hooks"), RETIRED_HOOK));
}

function removeHook(path: string): void {
  if (!isOurs(path)) return;
  rmSync(path);
  if (statOf(path + EARLIER_SUFFIX)) move(path + EARLIER_SUFFIX, path);
}

function keepEarlierHook(path: string): void {
  const kept = path + EARLIER_SUFFIX;
  // A hook manager that has written over our script has most often written the same hook again.
  if (statOf(kept) && String(readFileIfExists(kept)) !== String(readFileIfExists(path)))
    throw new UserError(`${path} and ${kept} both exist; merge the first into the second, and delete it`);
  about(`cannot move ${path}`, () => move(path, kept));
}

function isShared(repository: Repository, folder: string): boolean {
  const key = "core.hookspath";
  if (readConfig(repository).has(key) && !readConfig(repository, "local").has(key)) return true;
  return Boolean(repository.optionalLine(["ls-files", "--", join(folder, "pre-commit")]));
}

function isOurs(path: string): boolean {
  return readFileIfExists(path)?.includes(SIGNATURE) === true;
}

function isInstalled(folder: string, hook: Hook): boolean {
  const path = join(folder, hook);
  return isExecutable(path) && String(readFileIfExists(path)) === hookScript(hook);
}
