// Bundles src/ and every dependency into dist/, in chunks that load only when a command needs them.
import { hash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, transform } from "esbuild";
import { licenceNotices } from "./licence-notices.js";

const root = join(import.meta.dirname, "..");
const dist = join(root, "dist");

const { outputFiles, metafile } = await build({
  absWorkingDir: root,
  entryPoints: { main: "src/cli/main.ts", "migrate-worker": "src/git/migrate/worker.ts" },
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
    minifyWhitespace: true,
    minifySyntax: true,
    supported: { "dynamic-import": false },
  });
  writeFileSync(file.path, code);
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
