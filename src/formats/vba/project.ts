// Macros. A VBA project is a compound file, as [MS-OVBA] describes: the stream `VBA/dir` lists the modules, and each
// has a stream of compiled code followed by compressed source. The way in is `readVbaProject`; sections.ts shows a
// project, and basic.ts the macros of an OpenDocument file.
import { byCodeUnit } from "../../support/collections.ts";
import { digestOf } from "../../support/digest.ts";
import { readStreams } from "../common/compound-file.ts";
import { decompress } from "./decompress.ts";
import { readDirectory } from "./directory.ts";
import { protectionOf } from "./protection.ts";

const DIRECTORY_PATH = /(^|\/)VBA\/dir$/i;
const MAX_SOURCE_LENGTH = 64_000_000;
/** A form's class gets two new ids whenever the project is compiled. */
const FORM_CLASS_IDS = /^(Attribute VB_Base = "0)\{[\w-]+\}\{[\w-]+\}/m;

export interface VbaModule {
  readonly name: string;
  readonly extension: "bas" | "cls" | "frm";
  /** With its `Attribute` lines, and a line feed after each line. */
  readonly source: string;
}

export interface VbaProject {
  /** By name. `key` stands for a module's settings and, in a form, its controls. */
  readonly modules: readonly (VbaModule & { readonly key: string })[];
  readonly references: readonly string[];
  readonly settings: readonly string[];
}

/** The modules of a vbaProject.bin, or none if it cannot be parsed. Names come from the file: check them as paths. */
export function readVbaModules(data: Buffer): VbaModule[] {
  return (readVbaProject(data)?.modules ?? []).map(({ name, extension, source }) => ({
    name,
    extension,
    source,
  }));
}

/** Equal for projects that differ only in what a save rewrites: compiled code, caches and window positions. */
export function vbaKey(data: Buffer): string {
  const project = readVbaProject(data);
  return digestOf(project ? JSON.stringify(project) : data);
}

export function hasVbaProject(streams: ReadonlyMap<string, Buffer>): boolean {
  return directoryPathIn(streams) !== undefined;
}

/** Undefined if the project cannot be parsed. */
export function readVbaProject(data: Buffer): VbaProject | undefined {
  try {
    return parse(readStreams(data));
  } catch {
    return undefined;
  }
}

/** The shortest, since a legacy file may embed another that has macros too. */
function directoryPathIn(streams: ReadonlyMap<string, Buffer>): string | undefined {
  const paths = [...streams.keys()].filter((path) => DIRECTORY_PATH.test(path));
  return paths.sort((left, right) => left.length - right.length)[0];
}

function parse(allStreams: ReadonlyMap<string, Buffer>): VbaProject {
  const root = directoryPathIn(allStreams)?.slice(0, -"VBA/dir".length) ?? "";
  const streams = new Map<string, Buffer>();
  for (const [path, content] of allStreams) {
    if (path.startsWith(root)) streams.set(path.slice(root.length).toLowerCase(), content);
  }
  function compressed(name: string, offset = 0): Buffer {
    const content = streams.get(`vba/${name.toLowerCase()}`);
    if (!content) throw new Error(`the stream ${name} is missing`);
    return decompress(content.subarray(offset));
  }

  const { modules: entries, references, settings, decode } = readDirectory(compressed("dir"));
  const projectStream = decode(streams.get("project") ?? Buffer.alloc(0));
  const forms = new Set(Array.from(projectStream.matchAll(/^BaseClass=(.*)/gm), ([, name]) => name));
  let length = 0;
  const modules = entries.map(({ name, stream, offset, isProcedural, settings: own }) => {
    const text = decode(compressed(stream, offset));
    length += text.length;
    if (length > MAX_SOURCE_LENGTH) throw new Error("the project is too large");
    const source = text.replace(/\r\n?/g, "\n").replace(FORM_CLASS_IDS, "$1");
    const extension: VbaModule["extension"] = isProcedural ? "bas" : forms.has(name) ? "frm" : "cls";
    return { name, extension, source, key: own + (extension === "frm" ? formKey(streams, stream) : "") };
  });
  return {
    modules: modules.sort((left, right) => byCodeUnit(left.name, right.name)),
    references,
    settings: [...settings, ...protectionOf(projectStream)],
  };
}

/** A form's controls lie in a storage named like its module's stream. */
function formKey(streams: ReadonlyMap<string, Buffer>, storage: string): string {
  const keys = [...streams]
    .filter(([path]) => path.startsWith(`${storage.toLowerCase()}/`))
    .map(
      ([path, content]) => path + digestOf(content.toString("latin1").replace(/^ *TypeInfoVer *=.*/m, "")),
    );
  return keys.sort().join();
}
