import { expect, test } from "vitest";
import { runPowerShell } from "../support/powershell.js";
import { describeWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";

/** What is typed, and the one word that it should become. */
const CASES = [
  ["zipdoc reso", "resolve"],
  ["zipdoc diff a.docx --markd", "--markdown"],
  ["zipdoc show --as me", "meta"],
  ["zipdoc show repo", "report.docx"],
];
const LINES = CASES.map(([line]) => line);
const WORDS = CASES.map(([, word]) => word);

function folderWith(shell, name = "script") {
  const folder = sandbox().write("report.docx", "");
  return folder.write(name, folder.ok("completion", shell).stdout);
}

/** Types each line and a Tab into a shell, in which zipdoc only notes its last argument. */
const TYPIST = `
import os, pty, sys
shell, setup, lines = sys.argv[1].split(), sys.argv[2], sys.argv[3:]
pid, terminal = pty.fork()
if pid == 0: os.execvp(shell[0], shell)
def type_and_wait(keys):
    os.write(terminal, keys.encode())
    seen = b""
    while b"ready> " not in seen: seen += os.read(terminal, 4096)
type_and_wait(setup + '; zipdoc() { for w; do :; done; echo "$w" >> words; }; PS1=re"ady> "\\r')
for line in lines: type_and_wait(line + "\\t\\r")`;

describeWith(["python3", "bash", "zsh"], "on a terminal", () => {
  test.each([
    ["bash", "bash --norc", ". ./script"],
    ["zsh", "zsh -f", "autoload compinit; compinit -u; . ./script"],
  ])("%s completes commands, flags, choices and files", (shell, command, setup) => {
    const folder = folderWith(shell);
    folder.must("python3", ["-c", TYPIST, command, setup, ...LINES], {
      env: { TERM: "dumb" },
      timeout: 100_000,
    });
    expect(folder.text("words").trim().split("\n")).toEqual(WORDS);
  });
});

describeWith(["fish"], "fish", () => {
  test("completes them too", () => {
    const script = ["source script", ...LINES.map((line) => `complete -C '${line}'`)].join("; ");
    expect(folderWith("fish").must("fish", ["--no-config", "-c", script]).stdout.match(/^\S+/gm)).toEqual(
      WORDS,
    );
  });
});

describeWith(["micromamba"], "PowerShell", () => {
  test("completes them too", () => {
    const asks = LINES.map(
      (line) => `(TabExpansion2 '${line}' ${line.length}).CompletionMatches.ListItemText`,
    );
    const folder = folderWith("powershell", "a.ps1").append("a.ps1", asks.join("\n"));
    const { stdout } = runPowerShell(folder, "a.ps1");
    expect(stdout.trim().split("\n")).toEqual(WORDS);
  });
});
