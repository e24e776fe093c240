import type { Package } from "../../flow/package.ts";
import { revised } from "../../flow/package-editor.ts";
import { tidyOffice } from "../opc/tidy.ts";
import type { TidyRules } from "../tidy/rules.ts";
import { dropCalculationChain } from "../xlsx/tidy/calcchain.ts";
import { SPREADSHEET } from "../xlsx/vocabulary.ts";

/** The binary sheets stay as they are. */
export function tidy(pack: Package, rules: TidyRules): Package {
  return tidyOffice(rules.has("calcchain") ? revised(pack, dropCalculationChain) : pack, rules, SPREADSHEET);
}
