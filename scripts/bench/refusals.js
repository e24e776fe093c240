// How long a command takes to say that a document is past its limit, and what it says.
import { docx } from "../samples/docx.js";
import { Scratch, withZipdoc } from "../scratch.js";
import { cost } from "./cost.js";
import { atMost, format, report } from "./support.js";

const padded = (parts) => (text) => docx([text], { parts });
const DOCUMENTS = {
  "300 MB of zeros": padded({ "zeros.bin": { data: Buffer.alloc(300e6) } }),
  "30,000 entries": padded(
    Object.fromEntries(Array.from({ length: 30_000 }, (_, index) => [`${index}.bin`, { data: "" }])),
  ),
};
const COMMANDS = [
  "log a.docx --text Ours",
  "resolve --take 1=ours",
  "diff main topic --redline b.docx",
  "diff main topic --markdown",
];

for (const [excess, build] of Object.entries(DOCUMENTS)) {
  const scratch = Scratch.repository(withZipdoc).commitVersions("a.docx", [build("Base")]);
  scratch.git("checkout", "-b", "topic");
  scratch.commitVersions("a.docx", [build("Theirs")]).git("checkout", "main");
  scratch.commitVersions("a.docx", [build("Ours")]).run("sh", ["-c", "! git merge topic"]);
  for (const command of COMMANDS) {
    const { status, output, seconds, megabytes } = cost(scratch, command);
    const [cause] = /(over the|too large).*/.exec(output) ?? [];
    if (!cause) throw new Error(`${command} names no limit: ${output}`);
    report(
      `\`${command}\`, ${excess}, seconds`,
      seconds,
      atMost(2),
      `${format(megabytes)} MB, exit ${status}: ${cause}`,
    );
  }
}
