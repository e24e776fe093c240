import { removal } from "../../../xml/edits.ts";
import type { Package } from "../../common/package.ts";
import { joinRuns } from "../../opc/join-runs.ts";
import { graphOf } from "../../opc/relationships.ts";
import { tidyOffice } from "../../opc/tidy.ts";
import type { TidyRules } from "../../tidy/rules.ts";
import { withEachXmlPart } from "../../tidy/xml-parts.ts";
import { POWERPOINT } from "./meaning.ts";

export function tidy(pack: Package, rules: TidyRules): Package {
  return tidyOffice(pack, rules, POWERPOINT, { dropMoreNoise });
}

function dropMoreNoise(pack: Package): Package {
  return withEachXmlPart(pack, (draft, name) => {
    const kind = /\.(slide|notesSlide|slideLayout|\w+Master)\+xml$/.exec(
      graphOf(pack).contentType(name),
    )?.[1];
    if (!kind) return;
    const root = pack.xml(name);
    draft.edit(root, joinRuns(root, "a"));
    if (kind === "slide" || kind === "notesSlide") return;
    // Masters and layouts cache the day of the save in their date fields.
    const dates = root
      .descendants("a:fld")
      .filter(({ attributes }) => attributes.type?.startsWith("datetime"));
    draft.edit(root, dates.flatMap((field) => field.elements("a:t")).map(removal));
  });
}
