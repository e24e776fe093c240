import { once } from "node:events";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import type { ObjectDestination } from "../object-writer.ts";
import { type ConvertedBlob, type Job, jobKey } from "./convert.ts";

/** Each thread holds one document at a time, so this bounds the memory too. */
const MAX_THREADS = 4;
const BATCH_SIZE = 4;

export interface WorkerSetup {
  readonly folder: string;
  readonly destination: ObjectDestination;
  readonly fromLfs: boolean;
}

export type Request = readonly Job[] | "finish";
export type Progress = (done: number, total: number) => void;

/** Converts blobs in several threads. The results are by `jobKey`. */
export async function convertAll(
  jobs: readonly Job[],
  setup: WorkerSetup,
  launcher: string,
  progress: Progress,
): Promise<Map<string, ConvertedBlob>> {
  const results = new Map<string, ConvertedBlob>();
  let next = 0;

  async function ask(worker: Worker, request: Request): Promise<ConvertedBlob[]> {
    worker.postMessage(request);
    return (await once(worker, "message"))[0];
  }

  async function keepBusy(worker: Worker): Promise<void> {
    while (next < jobs.length) {
      const batch = jobs.slice(next, next + BATCH_SIZE);
      next += batch.length;
      const conversions = await ask(worker, batch);
      for (const [index, { id, settings }] of batch.entries())
        results.set(jobKey(id, settings), conversions[index] as ConvertedBlob);
      progress(results.size, jobs.length);
    }
    await ask(worker, "finish");
  }

  const count = Math.min(availableParallelism(), MAX_THREADS, Math.ceil(jobs.length / BATCH_SIZE));
  const script = join(dirname(launcher), "..", "dist", "migrate-worker.js");
  const workers = Array.from({ length: count }, () => new Worker(script, { workerData: setup }));
  try {
    await Promise.all(workers.map(keepBusy));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return results;
}
