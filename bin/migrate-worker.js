// A thread of `zipdoc migrate`. The bundle's chunks load only through chunks.js, so it starts here.
require("./chunks.js").load("./migrate-worker.js").serve();
