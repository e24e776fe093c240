// Preloaded into every zipdoc process of a test. They count their steps together in the file KILL_COUNT, and the one
// that comes to step KILL_AT kills itself. A step is a change to a file or to git's state, or the merge in a child.
const childProcess = require("node:child_process");
const fs = require("node:fs");
const { join } = require("node:path");

function step(lastAct) {
  fs.appendFileSync(process.env.KILL_COUNT, ".");
  if (fs.statSync(process.env.KILL_COUNT).size !== Number(process.env.KILL_AT)) return;
  lastAct?.();
  process.kill(process.pid, "SIGKILL");
}

function before(module, name, action) {
  const original = module[name];
  module[name] = (...args) => {
    action(...args);
    return original(...args);
  };
}

for (const name of ["renameSync", "copyFileSync"]) before(fs, name, () => step());

before(childProcess, "spawnSync", (_, args) => {
  if (["update-index", "update-ref", "read-tree"].includes(args[0])) step();
});

// Removing a folder takes many calls, so it can stop when only the first file is gone.
before(fs, "rmSync", (path) => {
  if (!fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) return;
  const entries = fs.readdirSync(`${path}`, { recursive: true, withFileTypes: true });
  const files = entries
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));
  if (files.length > 1) step(() => fs.unlinkSync(files.sort()[0]));
});

if (process.argv.includes("merge-process")) step();
