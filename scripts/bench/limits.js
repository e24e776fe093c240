import { rawZip, zipOf } from "../samples/raw-zip.js";
import { LAUNCHER, Scratch } from "../scratch.js";
import { atMost, medianSeconds, peakMegabytes, report } from "./support.js";

const zeros = Buffer.alloc(400e6);
const inputs = {
  "400 MB of zeros in a zip": zipOf({ zeros }),
  "the same, declared as 99 MB": rawZip([{ name: "zeros", data: zeros, size: 99e6 }]),
  "30,000 entries": rawZip(Array.from({ length: 30_000 }, (_, index) => ({ name: `${index}`, method: 0 }))),
  "a 400 MB zip": rawZip([{ name: "zeros", data: zeros, method: 0 }]),
};

const scratch = new Scratch();
for (const [name, input] of Object.entries(inputs)) {
  const options = { input, stdio: ["pipe", "ignore", "ignore"] };
  const [seconds] = medianSeconds([() => scratch.run(process.execPath, [LAUNCHER, "clean"], options)], 3);
  report(`handing back ${name}, seconds`, seconds, atMost(2));
  report("… peak MB", peakMegabytes(scratch, [process.execPath, LAUNCHER, "clean"], options), atMost(200));
}
