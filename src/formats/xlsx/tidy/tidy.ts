// The tidy rules for Excel workbooks, in the order in which they apply. `tidy` is the way in.

import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { encodePieces } from "../../../xml/encoding.ts";
import { tidyOffice } from "../../opc/tidy.ts";
import type { TidyRules } from "../../tidy/rules.ts";
import { SPREADSHEET } from "../vocabulary.ts";
import { dropCalculationChain } from "./calcchain.ts";
import { applyCellRules, type CellRule } from "./cell-rule.ts";
import { foldRows, unfoldRows } from "./folding.ts";
import { withoutAddresses } from "./refs.ts";
import { resetScrolling } from "./scrolling.ts";
import { stringsRule } from "./strings.ts";
import { valuesRule } from "./values.ts";
import { hasCellsElsewhere, worksheetsOf } from "./worksheets.ts";

export function tidy(original: Package, rules: TidyRules): Package {
  const cellRules = cellRulesFor(original, rules);
  const touchesSheets =
    cellRules.length > 0 || rules.has("noise") || rules.has("indent") || rules.has("refs");
  if (!touchesSheets) return rules.has("calcchain") ? revised(original, dropCalculationChain) : original;

  const { pack, runs } = foldRows(original);
  const rewritten = revised(pack, (editor) => {
    if (rules.has("calcchain")) dropCalculationChain(editor);
    if (cellRules.length) applyCellRules(editor, cellRules, runs);
  });
  const tidied = tidyOffice(rewritten, rules, SPREADSHEET, {
    dropMoreNoise: (quiet) => revised(quiet, resetScrolling),
  });
  return revised(tidied, (editor) => {
    for (const sheet of worksheetsOf(tidied)) {
      const unfold = (text: string): Iterable<string> => unfoldRows(text, runs.get(sheet.name));
      // `refs` is last, so that a checkout gives back exactly what the other rules wrote.
      const data = rules.has("refs") ? withoutAddresses(sheet, unfold) : undefined;
      if (data) editor.put(sheet.name, data);
      else if (runs.has(sheet.name))
        editor.put(sheet.name, encodePieces("utf-8", unfold(sheet.data.toString())));
    }
  });
}

function cellRulesFor(pack: Package, rules: TidyRules): CellRule[] {
  const cellRules = [
    ...(rules.has("strings") ? stringsRule(pack) : []),
    ...(rules.has("values") ? valuesRule(pack) : []),
  ];
  return hasCellsElsewhere(pack) ? [] : cellRules;
}
