import { readSync, writeSync } from "node:fs";
import { errorCode } from "./errors.ts";
import { pause } from "./pause.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** Blocks until some bytes arrive. Returns how many, and 0 at the end of the input. */
export function readSome(descriptor: number, into: Buffer, offset = 0): number {
  try {
    return whenReady(() => readSync(descriptor, into, offset, into.length - offset, null));
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if (errorCode(error) === "EOF") return 0;
    throw error;
  }
}

export function writeFully(descriptor: number, bytes: Buffer): void {
  for (let written = 0; written < bytes.length; ) {
    written += whenReady(() => writeSync(descriptor, bytes, written));
  }
}

/** A parent process may hand over a pipe in non-blocking mode. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      pause(1);
    }
  }
}
