// The tests of reading, diffs and merges that start neither git nor an office program.
import { defineConfig } from "vitest/config";
import config from "./vitest.config.js";

const MERGES =
  "any-zip,docx-derived,odp,ods-formats,odt,pptx,pptx-designs,slides-edits,word-paragraphs,workbook-choices";

export default defineConfig({
  test: {
    ...config.test,
    include: [
      "test/cases/{merge,diff}.test.js",
      "test/diff/{quiet,terminal}.test.js",
      "test/show/{sheet-formulas,slides,word,zip}.test.js",
      `test/merge/{${MERGES}}.test.js`,
      "test/merge/xlsx-{features,results,settings}.test.js",
    ],
    // Loading the sources afresh for each file would take half of the time.
    isolate: false,
  },
});
