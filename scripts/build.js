// Bundles src/ and every dependency into dist/, in chunks that load only when a command needs them.
import { execFileSync } from "node:child_process";
import { hash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build, transform } from "esbuild";
import { licenceNotices } from "./licence-notices.js";

const root = join(import.meta.dirname, "..");
const dist = join(root, "dist");

const { outputFiles, metafile } = await build({
  absWorkingDir: root,
  entryPoints: {
    main: "src/cli/main.ts",
    index: "src/api/index.ts",
    "migrate-worker": "src/git/migrate/worker.ts",
  },
  outdir: dist,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.15",
  plugins: [{ name: "yazl-engine", setup: redirectYazlEngine }],
  define: { BUILD_DIGEST: JSON.stringify(sourcesDigest()) },
  metafile: true,
  write: false,
});

const packageFolders = Object.keys(metafile.inputs).flatMap(
  (input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
);
const notices = licenceNotices([...new Set(packageFolders)].sort().map((folder) => join(root, folder)));

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
writeFileSync(join(dist, "THIRD-PARTY-LICENCES.txt"), notices);

// esbuild splits only ES modules, but Node starts CommonJS faster, so each chunk is converted.
writeFileSync(join(dist, "package.json"), '{ "type": "commonjs" }\n');
for (const file of outputFiles) {
  const { code } = await transform(file.text, {
    format: "cjs",
    // Lists the exports in a way that lets an ES module import them by name.
    platform: "node",
    minifyWhitespace: true,
    minifySyntax: true,
    supported: { "dynamic-import": false },
  });
  writeFileSync(file.path, code);
}

writeDeclarations();
const manual = await createRequire(import.meta.url)(join(dist, "main.js")).manual();
// git answers `git zipdoc --help` with the page of the second name.
for (const name of ["zipdoc.1", "git-zipdoc.1"]) writeFileSync(join(dist, name), manual);

/** The library's two files state all their types, so nothing else has to be read. */
function writeDeclarations() {
  const flags = "--ignoreConfig --declaration --emitDeclarationOnly --noCheck --noResolve".split(" ");
  const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
  const files = ["src/api/index.ts", "src/api/types.ts"];
  execFileSync(process.execPath, [tsc, ...flags, "--outDir", dist, ...files], {
    cwd: root,
    stdio: "inherit",
  });
  const index = join(dist, "index.d.ts");
  writeFileSync(index, readFileSync(index, "utf8").replaceAll("./types.ts", "./types.js"));
}

function sourcesDigest() {
  const sources = readdirSync(join(root, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const paths = ["package.json", ...sources.sort().map((name) => join("src", name))];
  return hash("sha256", Buffer.concat(paths.map((path) => readFileSync(join(root, path)))));
}

function redirectYazlEngine(plugin) {
  plugin.onResolve({ filter: /^(zlib|buffer-crc32)$/ }, ({ importer }) =>
    /node_modules.yazl./.test(importer) ? { path: join(root, "src", "zip", "yazl-engine.ts") } : undefined,
  );
}
