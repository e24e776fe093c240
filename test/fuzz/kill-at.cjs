// Preloaded into zipdoc, which then kills itself just before its KILL_AT-th flush, copy or rename.
const fs = require("node:fs");

let remaining = Number(process.env.KILL_AT);
for (const name of ["fsyncSync", "renameSync", "copyFileSync"]) {
  const original = fs[name];
  fs[name] = (...args) => {
    if (--remaining === 0) process.kill(process.pid, "SIGKILL");
    return original(...args);
  };
}
