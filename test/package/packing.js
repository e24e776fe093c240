import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { PROJECT, sandbox } from "../support/sandbox.js";

// npm needs the user's registry settings, but not the variables of the `npm test` that runs this.
export const NPM_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache))/.test(name)),
);

/** A committed copy of the project, so that building it cannot disturb the other tests. */
export function projectCopy() {
  const copy = sandbox();
  const listing = [
    "-c",
    "safe.directory=*",
    "-C",
    PROJECT,
    "ls-files",
    "--cached",
    "--others",
    "--exclude-standard",
  ];
  for (const name of copy.git(...listing).split("\n")) {
    if (existsSync(join(PROJECT, name))) cpSync(join(PROJECT, name), copy.path(name));
  }
  copy.git("init");
  return copy.commit();
}

export function npm(folder, ...args) {
  return folder.must("npm", [...args, "--prefer-offline", "--no-audit", "--no-fund"], { env: NPM_ENV });
}

/** The path of a tarball packed from this copy. */
export function pack(copy) {
  npm(copy, "pack");
  return copy.path(readdirSync(copy.root).find((name) => name.endsWith(".tgz")));
}
