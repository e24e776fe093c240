import type { Package } from "../../flow/package.ts";
import { revised } from "../../flow/package-editor.ts";
import { tidyOdf } from "../odf/tidy.ts";
import type { TidyRules } from "../tidy/rules.ts";
import { joinSpans } from "./join-spans.ts";
import { ODS_VOCABULARY } from "./meaning.ts";

/** Results stay: OpenDocument has no way to ask for a recalculation on load. */
export function tidy(pack: Package, rules: TidyRules): Package {
  const tidied = tidyOdf(pack, rules, ODS_VOCABULARY);
  // Afterwards, when styles that are alike have one name.
  return rules.has("noise") ? revised(tidied, joinSpans) : tidied;
}
