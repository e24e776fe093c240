import { afterEach } from "vitest";

// Most tests are synchronous. Without a pause between them, a worker misses Vitest's calls and the run fails.
afterEach(() => new Promise(setImmediate));
