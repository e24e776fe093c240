import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { quoteArgument } from "../../src/support/text.ts";
import { runPowerShell } from "../support/powershell.js";
import { describeWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { windowsPath, wine } from "../support/wine.js";

/** These have a spelling that every shell reads alike. */
const ORDINARY = [
  ...["report.docx", "sub/été.docx", "Q3 plan (2).docx", "Bob's.docx", "Bob’s.docx", "R&D.xlsx", "100%.xlsx"],
  ...["-o.docx", "@a,b;c.docx", "#1 {x} [y].docx", "~a^b.docx", "1e3", "a & mkdir hacked"],
  ...["~[$]report.docx", "sub/~[$][[]1].docx", ".~lock.a.odt#"],
];
/** cmd has no spelling in common with the other two for these. */
const SINGLE_QUOTED = [
  "~$report.docx",
  "Done!!.docx",
  "$(mkdir hacked)",
  "`mkdir hacked`",
  "a”; mkdir hacked; “",
];
const HOSTILE = [
  ...["$x'; mkdir hacked; '", "$x’; mkdir hacked; ‘", "'$(mkdir hacked)'", "$ & mkdir hacked & ", "%OS%"],
  ...['" & mkdir hacked & "', "$>hacked", "a\\", "a\\\\b"],
];

/** A folder with a script that prints its arguments, and one command line for each name. */
function trial(node, names, isWindows) {
  const folder = sandbox().write("args.cjs", "console.log(JSON.stringify(process.argv.slice(2)))");
  return { folder, lines: names.map((name) => `${node} args.cjs ${quoteArgument(name, isWindows)}`) };
}

function expectArguments(folder, stdout, names) {
  const received = stdout.trim().split("\n").map(JSON.parse);
  expect(received.slice(0, names.length)).toEqual(names.map((name) => [name]));
  expect(readdirSync(folder.root).filter((name) => name.includes("hacked"))).toEqual([]);
  return received;
}

test.each([["sh"], ["bash", "-i"]])("%s reads every printed name as it is", (shell, ...flags) => {
  const names = [...ORDINARY, ...SINGLE_QUOTED, ...HOSTILE];
  const { folder, lines } = trial("node", names, false);
  // Only an interactive bash expands "!". Without a session of its own, it would take over the terminal.
  const { stdout } = folder.run(shell, flags, { input: lines.join("\n"), detached: true });
  expectArguments(folder, stdout, names);
});

describeWith(["micromamba"], "PowerShell", () => {
  test.each([true, false])("reads printed names as they are, and runs none (Windows: %s)", (isWindows) => {
    const names = [...ORDINARY, ...SINGLE_QUOTED];
    const { folder, lines } = trial("node", [...names, ...HOSTILE], isWindows);
    folder.write("trial.ps1", lines.join("\n"));
    const { stdout } = runPowerShell(folder, "trial.ps1");
    expect(expectArguments(folder, stdout, names)).toHaveLength(lines.length);
  });
});

describeWith(["wine", "micromamba"], "cmd", () => {
  const windows = wine();

  test("reads printed names as they are, and runs none", async () => {
    const names = [...ORDINARY, ...SINGLE_QUOTED, ...HOSTILE];
    const { folder, lines } = trial(`"${windowsPath(windows.node)}"`, names, true);
    // Node hands each line to cmd as it stands. A batch file has other rules for "%".
    folder.write(
      "trial.cjs",
      `for (const line of ${JSON.stringify(lines)}) require("child_process").execSync(line, { stdio: "inherit" });`,
    );
    const { stdout, stderr } = await windows.run(folder, windows.node, ["trial.cjs"]);
    expect(stderr).toBe("");
    expect(expectArguments(folder, stdout, ORDINARY)).toHaveLength(lines.length);
  });
});
