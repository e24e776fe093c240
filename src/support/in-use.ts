import { platform } from "node:os";
import { errorCode, IN_USE, UserError } from "./errors.ts";
import { pause } from "./pause.ts";

/** Windows gives the same error for a file that is open as for one that the user may not change. */
const CODES = platform() === "win32" ? ["EBUSY", "EPERM", "EACCES"] : ["EBUSY"];
const PAUSES_IN_MS = [10, 40, 100, 250, 600, 1000];

/**
 * Renames or removes something, which Windows refuses while a program has it open. A virus scanner or an indexer lets
 * go in a moment; Office does not until the document is closed.
 */
export function retryWhileInUse(change: () => void): void {
  for (let attempt = 0; ; attempt++) {
    try {
      change();
      return;
    } catch (error) {
      const code = errorCode(error) ?? "";
      if (!CODES.includes(code)) throw error;
      const milliseconds = PAUSES_IN_MS[attempt];
      if (milliseconds !== undefined) pause(milliseconds);
      else
        throw code === "EBUSY"
          ? error
          : new UserError(`it is write-protected or ${IN_USE}`, { cause: error });
    }
  }
}
