/** A reporter that says what the skipped tests need. Their suites' titles end in "(needs …)". */
export const skippedTests = {
  onTestRunEnd(modules) {
    const counts = new Map();
    for (const module of modules) {
      for (const { fullName } of module.children.allTests("skipped")) {
        const needs = /\(needs (.+?)\)/.exec(fullName)?.[1];
        if (needs) counts.set(needs, (counts.get(needs) ?? 0) + 1);
      }
    }
    for (const [needs, count] of counts) console.log(`Skipped for want of ${needs}: ${count}`);
  },
};
