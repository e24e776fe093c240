import { type FilterOutcome, warningFor } from "../filter/outcome.ts";
import { STDIN, STDOUT } from "../support/descriptors.ts";
import { Spool } from "../support/spool.ts";
import { PathFilter } from "./path-filter.ts";
import { PacketReader, PacketWriter, protocolError } from "./pkt-line.ts";

// `delay` is left out: on two cores it gained little and took twice the memory. Large parts use every core without it.
const CAPABILITIES = ["capability=clean", "capability=smudge"];

export interface FilterServerOptions {
  readonly level?: number;
  readonly warn: (message: string) => void;
}

/** Serves git's long-running filter protocol on stdin and stdout; see gitattributes(5). */
export async function serveFilter({ level, warn }: FilterServerOptions): Promise<void> {
  const reader = new PacketReader(STDIN);
  const writer = new PacketWriter(STDOUT);
  const filter = new PathFilter(warn);

  async function answerRequest(): Promise<void> {
    const { command, path, blobId } = parseRequest(reader.readLines());
    function reply(outcome: FilterOutcome): void {
      const warning = warningFor(path, outcome);
      if (warning) warn(warning);
      writer.lines(["status=success"]).content(outcome.output).lines([]).send();
    }
    const spool = new Spool();
    try {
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

function parseRequest(lines: readonly string[]): {
  command: "clean" | "smudge";
  path: string;
  blobId?: string;
} {
  const field = (key: string): string | undefined =>
    lines.find((line) => line.startsWith(key))?.slice(key.length);
  const [command, path] = [field("command="), field("pathname=")];
  if (command !== "clean" && command !== "smudge") throw protocolError(`unknown command "${command ?? ""}"`);
  if (!path) throw protocolError("a request names no path");
  return { command, path, blobId: field("blob=") };
}
