// Bundles src/ and every dependency into dist/, in chunks that load only when a command needs them.
import { hash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { build, transform } from "esbuild";
import chunks from "../bin/chunks.js";

const root = join(import.meta.dirname, "..");
const dist = join(root, "dist");
/** git starts these again and again, so their files also hold the chunks that they import. */
const OFTEN_STARTED = /^(main|show|clean|smudge|filter-process|read-outline)[.-]/;

const { outputFiles, metafile } = await build({
  absWorkingDir: root,
  entryPoints: { main: "src/cli/main.ts", "migrate-worker": "src/git/migrate/worker.ts" },
  outdir: dist,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.15",
  plugins: [
    { name: "yazl-engine", setup: redirectYazlEngine },
    { name: "no-subprocesses", setup: dropCommanderSubprocesses },
  ],
  define: { BUILD_DIGEST: JSON.stringify(sourcesDigest()) },
  metafile: true,
  write: false,
});

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);

// esbuild splits only ES modules, but Node starts CommonJS much faster, so each chunk is converted.
const factories = new Map();
for (const file of outputFiles) {
  const { code } = await transform(file.text, {
    format: "cjs",
    minifyWhitespace: true,
    minifySyntax: true,
    supported: { "dynamic-import": false },
  });
  factories.set(basename(file.path), `function (module, exports, require) {${code}}`);
}

for (const chunk of factories.keys()) {
  const included = OFTEN_STARTED.test(chunk) ? withImports(chunk) : new Set([chunk]);
  const entries = [...included].map((name) => `"./${name}": ${factories.get(name)}`);
  writeFileSync(join(dist, chunk), `({${entries.join(",\n")}})\n`);
  saveBytecode(chunk);
}

const packageFolders = Object.keys(metafile.inputs).flatMap(
  (input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
);
const notices = [...new Set(packageFolders)].sort().map(licenceNotice);
writeFileSync(join(dist, "THIRD-PARTY-LICENCES.txt"), notices.join("\n\n"));

function sourcesDigest() {
  const sources = readdirSync(join(root, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const paths = ["package.json", ...sources.sort().map((name) => join("src", name))];
  return hash("sha256", Buffer.concat(paths.map((path) => readFileSync(join(root, path)))));
}

/** Without what main.js has loaded already. */
function withImports(chunk) {
  const loaded = chunk === "main.js" ? new Set() : withImports("main.js");
  const found = new Set([chunk]);
  for (const name of found) {
    for (const { path, kind, external } of metafile.outputs[`dist/${name}`].imports) {
      if (kind === "import-statement" && !external && !loaded.has(basename(path))) found.add(basename(path));
    }
  }
  return found;
}

function saveBytecode(chunk) {
  // V8 would compile a function only at its first call. The flag must be back at its default for the saved stamp.
  setFlagsFromString("--no-lazy");
  const script = chunks.compile(chunk);
  setFlagsFromString("--lazy");
  writeFileSync(chunks.bytecodePath(chunk), script.createCachedData());
}

function redirectYazlEngine(plugin) {
  plugin.onResolve({ filter: /^(zlib|buffer-crc32)$/ }, ({ importer }) =>
    /node_modules.yazl./.test(importer) ? { path: join(root, "src", "zip", "yazl-engine.ts") } : undefined,
  );
}

// commander loads child_process for stand-alone subcommands. zipdoc has none, and the load slows every start.
function dropCommanderSubprocesses(plugin) {
  plugin.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
    /node_modules.commander./.test(importer) ? { path, namespace: "unused" } : undefined,
  );
  plugin.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "module.exports = {};" }));
}

function licenceNotice(packageFolder) {
  const folder = join(root, packageFolder);
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `== ${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
}
