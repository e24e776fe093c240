import { Scratch, withZipdoc } from "../scratch.js";
import { atMost, histories, kib, report, withBaseline } from "./support.js";

for (const { name, file, versions } of histories()) {
  const [plain, baseline, ours] = [undefined, withBaseline, withZipdoc].map((setUp) =>
    Scratch.repository(setUp).commitVersions(file, versions).packedSize(),
  );
  report(
    `${name}, relative to the baseline`,
    ours / baseline,
    atMost(1.02),
    `${kib(ours)}; plain git ${kib(plain)}`,
  );
}
