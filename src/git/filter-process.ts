// git's long-running filter: "Long Running Filter Process" in gitattributes(5). `serveFilter` is the way in. This file
// has the protocol's dialogue, pkt-line.ts frames it, and path-filter.ts decides what each answer holds.
import { type FilterOutcome, warningFor } from "../filter/outcome.ts";
import { STDIN, STDOUT } from "../support/descriptors.ts";
import { Spool } from "../support/spool.ts";
import { PathFilter } from "./path-filter.ts";
import { PacketReader, PacketWriter, protocolError } from "./pkt-line.ts";

// `delay` is left out. git deletes a delayed file at once and writes it only when the whole checkout is through, so
// any error on the way, such as a failed Git LFS download, would leave every document missing.
const CAPABILITIES = ["capability=clean", "capability=smudge"];

export interface FilterServerOptions {
  readonly level?: number;
  readonly warn: (message: string) => void;
}

interface Request {
  readonly command: "clean" | "smudge";
  readonly path: string;
  readonly blobId?: string;
}

/** Answers requests on stdin and stdout until git hangs up. */
export async function serveFilter({ level, warn }: FilterServerOptions): Promise<void> {
  const reader = new PacketReader(STDIN);
  const writer = new PacketWriter(STDOUT);
  const filter = new PathFilter(warn);

  async function answerRequest(): Promise<void> {
    const { command, path, blobId } = parseRequest(reader.readLines());
    function reply(outcome: FilterOutcome): void {
      const warning = warningFor(path, outcome);
      if (warning) warn(warning);
      // The protocol ends an answer with a second status list, and an empty one keeps the first.
      writer.lines(["status=success"]).content(outcome.output).lines([]).send();
    }
    const spool = new Spool();
    try {
      // The protocol allows no answer before the whole content has been read.
      reader.readList((payload) => spool.write(payload));
      if (command === "clean") await filter.clean(path, spool.contents(), reply);
      else await filter.smudge({ path, blobId, level }, spool.contents(), reply);
    } finally {
      spool.close();
    }
  }

  try {
    shakeHands(reader, writer);
    while (!reader.isAtEnd()) await answerRequest();
  } finally {
    filter.close();
  }
}

function shakeHands(reader: PacketReader, writer: PacketWriter): void {
  const greeting = reader.readLines();
  if (greeting[0] !== "git-filter-client" || !greeting.includes("version=2")) {
    throw protocolError("expected version 2 of the filter protocol");
  }
  writer.lines(["git-filter-server", "version=2"]).send();
  const offered = reader.readLines();
  writer.lines(CAPABILITIES.filter((capability) => offered.includes(capability))).send();
}

function parseRequest(lines: readonly string[]): Request {
  const field = (key: string): string | undefined =>
    lines.find((line) => line.startsWith(key))?.slice(key.length);
  const [command, path] = [field("command="), field("pathname=")];
  if (command !== "clean" && command !== "smudge") throw protocolError(`unknown command "${command ?? ""}"`);
  if (!path) throw protocolError("a request names no path");
  return { command, path, blobId: field("blob=") };
}
