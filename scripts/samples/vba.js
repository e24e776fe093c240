import CFB from "cfb";

/**
 * A vbaProject.bin with `modules` as `{ name: source }`. Names that start with "Class" or "Form" are of that kind.
 * `save` changes what Office rewrites on every save, and nothing else. Each character of text is written as one byte.
 */
export function vbaProject(
  modules,
  { save = 0, codePage = 1252, library = "1.0", controls = "", lock = 0 } = {},
) {
  const names = Object.keys(modules);
  const compiled = Buffer.alloc(20 + save, save);
  const address = `*\\G{420B2830-E718-11CF-893D-00A0C9054228}#${library}#0#C:\\Windows${save}\\scrrun.dll#Scripting`;
  const directory = join([
    record(0x03, number(codePage, 2)),
    record(0x04, "VBAProject"),
    join([number(0x09, 2), number(4), number(save), number(0, 2)]),
    record(0x16, "Scripting"),
    record(0x0d, join([number(address.length), address, Buffer.alloc(6)])),
    ...names.flatMap((name) => [
      record(0x19, name),
      record(0x1a, name),
      record(0x31, number(compiled.length)),
      record(/^(Class|Form)/.test(name) ? 0x22 : 0x21, ""),
      record(0x2b, ""),
    ]),
  ]);
  const forms = names.filter((name) => name.startsWith("Form"));
  const project = [
    ...forms.map((name) => `BaseClass=${name}`),
    `CMG="${encrypt(number(lock), save)}"`,
    "[Workspace]",
    `${names[0]}=${save}, ${save}, 800, 600, C`,
  ];

  const file = CFB.utils.cfb_new();
  const add = (path, content) => CFB.utils.cfb_add(file, path, join([content]));
  add("PROJECT", project.join("\r\n"));
  add("VBA/_VBA_PROJECT", compiled);
  add("VBA/dir", compress(directory));
  for (const [name, source] of Object.entries(modules)) {
    const text = `Attribute VB_Name = "${name}"\n${source}`.replaceAll("\n", "\r\n");
    add(`VBA/${name}`, join([compiled, compress(join([text]))]));
  }
  for (const name of forms) add(`${name}/f`, `form ${controls}`);
  return CFB.write(file, { type: "buffer" });
}

/** Uses no copy tokens. */
function compress(data) {
  const chunks = slices(data, 2048).map((chunk) => join(slices(chunk, 8).flatMap((eight) => ["\0", eight])));
  return join(["\x01", ...chunks.flatMap((chunk) => [number(0xb000 + chunk.length - 1, 2), chunk])]);
}

function encrypt(data, seed) {
  let previous = 0x5a;
  const bytes = [seed, seed ^ 2, seed ^ previous];
  for (const byte of join([Buffer.alloc((seed & 6) / 2, seed), number(data.length), data])) {
    bytes.push(byte ^ ((bytes.at(-2) + previous) & 255));
    previous = byte;
  }
  return Buffer.from(bytes).toString("hex");
}

function number(value, size = 4) {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntLE(value, 0, size);
  return bytes;
}

const slices = (data, size) =>
  Array.from({ length: Math.ceil(data.length / size) }, (_, index) =>
    data.subarray(index * size, (index + 1) * size),
  );
const join = (pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece, "latin1")));
const record = (id, body) => join([number(id, 2), number(body.length), body]);
