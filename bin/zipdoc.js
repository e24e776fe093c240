#!/usr/bin/env node
// CommonJS, like the bundle: starting Node's ES module loader costs more than cleaning a small document.
require("./chunks.js").load("./main.js").main(__filename);
