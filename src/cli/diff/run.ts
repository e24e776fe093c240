import { withBlobReader } from "../../git/blobs.ts";
import { Git } from "../../git/run.ts";
import { UserError } from "../../support/errors.ts";
import { EXIT_ERROR, EXIT_FINDING, say } from "../output.ts";
import { Pager } from "../pager.ts";
import type { DiffFlags } from "./flags.ts";
import { type Operands, select } from "./operands.ts";
import { chooseView } from "./views.ts";

/** Compares one pair of files after another, so that only one is in memory at a time. */
export async function runDiff(operands: Operands, flags: DiffFlags): Promise<void> {
  const pager = new Pager(flags.pager);
  try {
    await compareAll(operands, flags, pager);
  } finally {
    await pager.close();
  }
}

function compareAll(operands: Operands, flags: DiffFlags, pager: Pager): Promise<void> {
  return withBlobReader(new Git(), async (blobs) => {
    const selection = await select(operands, flags.cached === true, blobs);
    if (flags.redline !== undefined) {
      const { writeRedline } = await import("./redline.ts");
      if ((await writeRedline(selection, flags.redline, flags)) && flags.exitCode)
        process.exitCode = EXIT_FINDING;
      return;
    }
    const { title, pairs, unmerged } = selection;
    const view = chooseView(flags, title, pager);
    if (!flags.quiet) for (const path of unmerged) say(`${path} is unmerged`);

    let differs = unmerged.length > 0;
    for (const pair of pairs) {
      if (pager.isClosed || (differs && flags.quiet && flags.html === undefined)) break;
      try {
        if (await view.show(pair)) differs = true;
      } catch (error) {
        // One unreadable file must not hide the changes in the others.
        if (!(error instanceof UserError)) throw error;
        say(error.message);
        process.exitCode = EXIT_ERROR;
      }
    }
    // A page that says nothing changed must not stand for files that were never compared.
    if (differs || process.exitCode !== EXIT_ERROR) await view.finish?.();
    if (differs && flags.exitCode) process.exitCode ??= EXIT_FINDING;
  });
}
