#!/usr/bin/env node
// CommonJS, like the bundle: starting Node's ES module loader costs more than cleaning a small document.
// Node has a compile cache from 22.8 on.
require("node:module").enableCompileCache?.();
require("../dist/main.js").main(__filename);
