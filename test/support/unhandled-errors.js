/** Vitest 3 raises this when a test waits for a program for over a minute, as some do on a slow machine. */
const WORKER_WAS_BUSY = '[vitest-worker]: Timeout calling "onTaskUpdate"';

/** A reporter that fails the run on every other unhandled error. */
export const unhandledErrors = {
  onTestRunEnd(_modules, errors) {
    if (errors.some(({ message }) => message !== WORKER_WAS_BUSY)) process.exitCode = 1;
  },
};
