import type { Package } from "../../common/package.ts";
import { tidyOdf } from "../../odf/tidy.ts";
import type { TidyRules } from "../../tidy/rules.ts";
import { ODS_VOCABULARY } from "./meaning.ts";

/** Results stay: OpenDocument has no way to ask for a recalculation on load. */
export function tidy(pack: Package, rules: TidyRules): Package {
  return tidyOdf(pack, rules, ODS_VOCABULARY);
}
