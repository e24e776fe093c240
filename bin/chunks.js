// Loads the bundle's chunks with the bytecode that the build saved, since git starts zipdoc often and compiling is
// a third of a start. V8 rejects bytecode of another version, and then compiles the source as usual.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const DIST = join(__dirname, "..", "dist");
const factories = {};
const modules = new Map();

function bytecodePath(chunk) {
  return join(DIST, `${chunk}.${process.arch}.bytecode`);
}

function compile(chunk, cachedData) {
  const filename = join(DIST, chunk);
  return new Script(readFileSync(filename, "utf8"), { filename, cachedData });
}

function readBytecode(chunk) {
  try {
    return readFileSync(bytecodePath(chunk));
  } catch {
    return undefined;
  }
}

function load(name) {
  if (!name.startsWith("./")) return require(name);
  if (!modules.has(name)) {
    const module = { exports: {} };
    modules.set(name, module);
    // A file is an object of chunks by name: its own, and perhaps those that it imports.
    if (!factories[name]) Object.assign(factories, compile(name, readBytecode(name)).runInThisContext());
    factories[name](module, module.exports, load);
  }
  return modules.get(name).exports;
}

module.exports = { bytecodePath, compile, load };
