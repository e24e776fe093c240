import { parentPort, workerData } from "node:worker_threads";
import { describeError, UserError } from "../../support/errors.ts";
import { ObjectWriter } from "../object-writer.ts";
import { Git } from "../run.ts";
import { type ConvertedBlob, convert } from "./convert.ts";
import { ObjectReader } from "./object-reader.ts";
import type { Request, WorkerSetup } from "./pool.ts";

const { folder, destination, fromLfs } = workerData as WorkerSetup;
const git = new Git(folder);
const bench = { git, fromLfs, reader: new ObjectReader(git), writer: new ObjectWriter(git, destination) };

// Answers each request with its conversions. A failure ends the thread, which the pool reports.
parentPort?.on("message", async (request: Request) => {
  const conversions: ConvertedBlob[] = [];
  if (request === "finish") {
    bench.writer.flush();
    bench.reader.close();
  } else {
    for (const job of request) {
      const conversion = await convert(job, bench).catch((error: unknown) => {
        const cause = describeError(error).replace(`${job.path}: `, "");
        throw new UserError(`${job.path} (blob ${job.id.slice(0, 12)}): ${cause}`);
      });
      conversions.push(conversion);
    }
  }
  parentPort?.postMessage(conversions);
});
