import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { buildSync } from "esbuild";

export const FUZZERS = [
  ...["zip", "parser", "xml", "binary", "protocol", "manifest", "zippey", "mercurial"],
  ...["xlsb", "legacy", "query", "json", "formula", "number-format", "fields", "rows", "workflows"],
  ...["styles", "usdz", "attributes", "config", "resolutions", "ledger", "line-ends", "labels", "poppler"],
];
const HEAP_MIB = 512;

/** Bundles child.js, which imports TypeScript, into `folder`. */
export function buildChild(folder) {
  const outfile = join(folder, "child.mjs");
  buildSync({
    entryPoints: [join(import.meta.dirname, "child.js")],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    banner: { js: 'const require = (await import("node:module")).createRequire(import.meta.url);' },
  });
  return outfile;
}

/** Runs `count` cases under a cap on time and memory. Returns how many ran, and a message for each that failed. */
export async function fuzz(script, target, { first = 0, count, seconds, onFailure }) {
  const failures = [];
  let current = { number: first - 1 };
  function fail(cause) {
    failures.push(`${target} ${current.number} ${current.name}: ${cause}`);
    onFailure?.(failures.at(-1));
  }
  for (;;) {
    const start = current.number + 1;
    const args = [`--max-old-space-size=${HEAP_MIB}`, script, target, start, first + count];
    const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "pipe"] });
    const watchdog = setTimeout(() => child.kill("SIGKILL"), seconds * 1000);
    let stderr = "";
    child.stderr.on("data", (data) => (stderr += data));
    createInterface(child.stdout).on("line", (line) => {
      const message = JSON.parse(line);
      if (message.failure) fail(message.failure);
      else current = message;
      watchdog.refresh();
    });
    const [status] = await once(child, "close");
    clearTimeout(watchdog);
    if (status === 0) return { ran: current.number + 1 - first, failures };
    if (current.number < start) throw new Error(`${target} did not start: ${stderr}`);
    fail(child.killed ? `no answer in ${seconds} s` : (/FATAL.*/.exec(stderr)?.[0] ?? stderr));
  }
}
