import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { tidyOffice } from "../../opc/tidy.ts";
import type { TidyRules } from "../../tidy/rules.ts";
import { SPREADSHEET } from "../vocabulary.ts";
import { dropCalculationChain } from "./calcchain.ts";
import { applyCellRules } from "./cell-rule.ts";
import { withCellsFolded } from "./folding.ts";
import { dropAddresses } from "./refs.ts";
import { resetScrolling } from "./scrolling.ts";
import { stringsRule } from "./strings.ts";
import { valuesRule } from "./values.ts";

export function tidy(pack: Package, rules: TidyRules): Package {
  const cellRules = [
    ...(rules.has("strings") ? stringsRule(pack) : []),
    ...(rules.has("values") ? valuesRule(pack) : []),
  ];
  const rewritten = revised(pack, (editor) => {
    if (rules.has("calcchain")) dropCalculationChain(editor);
    applyCellRules(editor, cellRules);
  });
  const office = (folded: Package): Package =>
    tidyOffice(folded, rules, SPREADSHEET, { dropMoreNoise: (quiet) => revised(quiet, resetScrolling) });
  const tidied = rules.has("noise") || rules.has("indent") ? withCellsFolded(rewritten, office) : rewritten;
  // Last, so that a checkout gives back exactly what the other rules wrote.
  return rules.has("refs") ? revised(tidied, dropAddresses) : tidied;
}
