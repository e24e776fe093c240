// The `dir` stream of a VBA project: a series of records, each a 2-byte id, a 4-byte size and a body.

/** The records of [MS-OVBA] 2.3.4.2 that are read here. */
const RECORD = {
  codePage: 0x03,
  version: 0x09,
  registeredReference: 0x0d,
  projectReference: 0x0e,
  originalReference: 0x33,
  referenceName: 0x16,
  moduleName: 0x19,
  moduleUnicodeName: 0x47,
  streamName: 0x1a,
  streamUnicodeName: 0x32,
  sourceOffset: 0x31,
  procedural: 0x21,
} as const;
/** The project's name, description, help file, help topic and constants. */
const PROJECT_SETTINGS = new Set([0x04, 0x05, 0x06, 0x07, 0x0c]);
/** A module's description and help topic, and whether it is read-only or private. */
const MODULE_SETTINGS = new Set([0x1c, 0x1e, 0x25, 0x28]);
/** Each version of Office puts in its own version of this library. */
const OFFICE_LIBRARY = "{2DF8D04C-5BFA-101B-BDE5-00AA0044DE52}";

const ENCODINGS: Readonly<Record<number, string>> = {
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  10000: "macintosh",
  10007: "x-mac-cyrillic",
  20866: "koi8-r",
  65001: "utf-8",
};

export interface ModuleEntry {
  name: string;
  stream: string;
  /** Where the source starts in the stream, after the compiled code. */
  offset: number;
  isProcedural: boolean;
  settings: string;
}

export interface ProjectDirectory {
  readonly modules: ModuleEntry[];
  /** Without the paths and the descriptions, which depend on the machine. */
  readonly references: string[];
  readonly settings: string[];
  /** Decodes text in the project's code page. */
  decode(bytes: Buffer): string;
}

/** Reads the decompressed `dir` stream. */
export function readDirectory(stream: Buffer): ProjectDirectory {
  const records = [...recordsOf(stream)];
  const decode = decoderOf(records.find(([id]) => id === RECORD.codePage)?.[1].readUInt16LE() ?? 1252);
  const directory: ProjectDirectory = { modules: [], references: [], settings: [], decode };
  let referenceName = "";
  for (const [id, body] of records) {
    const module = directory.modules.at(-1);
    if (id === RECORD.moduleName) {
      directory.modules.push({
        name: decode(body),
        stream: "",
        offset: 0,
        isProcedural: false,
        settings: "",
      });
    } else if (module) {
      describeModule(module, id, body, decode);
    } else if (id === RECORD.referenceName) {
      referenceName = decode(body);
    } else if (id === RECORD.originalReference) {
      directory.references.push(`${referenceName} ${libraryOf(decode(body))}`);
    } else if (id === RECORD.registeredReference || id === RECORD.projectReference) {
      const address = decode(body.subarray(4, 4 + body.readUInt32LE()));
      directory.references.push(`${referenceName} ${libraryOf(address)}`);
    } else if (PROJECT_SETTINGS.has(id)) {
      directory.settings.push(`${id}=${decode(body)}`);
    }
  }
  return directory;
}

function* recordsOf(stream: Buffer): Generator<[id: number, body: Buffer]> {
  for (let offset = 0; offset + 6 <= stream.length; ) {
    const id = stream.readUInt16LE(offset);
    // The version record alone states less than its size.
    const end = offset + 6 + (id === RECORD.version ? 6 : stream.readUInt32LE(offset + 2));
    if (end > stream.length) throw new Error("the list of modules is cut short");
    yield [id, stream.subarray(offset + 6, end)];
    offset = end;
  }
}

function describeModule(
  module: ModuleEntry,
  id: number,
  body: Buffer,
  decode: ProjectDirectory["decode"],
): void {
  if (id === RECORD.moduleUnicodeName && body.length) module.name = body.toString("utf16le");
  else if (id === RECORD.streamName) module.stream = decode(body);
  else if (id === RECORD.streamUnicodeName && body.length) module.stream = body.toString("utf16le");
  else if (id === RECORD.sourceOffset) module.offset = body.readUInt32LE();
  else if (id === RECORD.procedural) module.isProcedural = true;
  else if (MODULE_SETTINGS.has(id)) module.settings += `${id}=${decode(body)};`;
}

/** A library is `*\G{id}#version#locale#path#description`, and another project is a path. */
function libraryOf(address: string): string {
  const [, id, version] = /^\*\\[GH](\{[^}]*\})#([^#]*)/.exec(address) ?? [];
  if (!id) return address.split(/[\\/]/).at(-1) ?? "";
  return id.toUpperCase() === OFFICE_LIBRARY ? OFFICE_LIBRARY : `${id.toUpperCase()} ${version}`;
}

function decoderOf(codePage: number): ProjectDirectory["decode"] {
  const asLatin1 = (bytes: Buffer): string => bytes.toString("latin1");
  try {
    const decoder = new TextDecoder(ENCODINGS[codePage] ?? `windows-${codePage}`);
    return (bytes) => {
      // Without `stream`, some versions of Node decode windows-1252 as Latin-1.
      const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
      // Latin-1 keeps bytes apart that the code page does not define.
      return text.includes("\ufffd") ? asLatin1(bytes) : text;
    };
  } catch {
    return asLatin1;
  }
}
