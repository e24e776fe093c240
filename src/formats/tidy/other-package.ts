import type { Package } from "../../flow/package.ts";
import { vocabularyOf } from "../../flow/vocabulary.ts";
import { CONTENT_TYPES } from "../opc/relationships.ts";
import { tidyOffice } from "../opc/tidy.ts";
import type { TidyRules } from "./rules.ts";

/** Of a Visio or Simulink file we know only the wrapping that it shares with Office. Other zips stay as they are. */
export function tidy(pack: Package, rules: TidyRules): Package {
  return pack.part(CONTENT_TYPES) ? tidyOffice(pack, rules, vocabularyOf()) : pack;
}
