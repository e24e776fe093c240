// The faults that a merge could give a presentation.
import { duplicateFaults } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { checkOdf } from "../../odf/merge/check.ts";
import { droppingDangling } from "./marks.ts";
import { pagesOf } from "./page-names.ts";
import { isRagged } from "./tables.ts";

export function check(pack: Package): string[] {
  const pages = pagesOf(pack.xml("content.xml"));
  const masters = pack.optionalXml("styles.xml")?.child("office:master-styles")?.elements() ?? [];
  const names = new Set([undefined, ...masters.map(({ attributes }) => attributes["style:name"])]);
  return [
    ...checkOdf(pack),
    ...duplicateFaults(pages, "draw:name"),
    ...pages
      .filter(({ attributes }) => !names.has(attributes["draw:master-page-name"]))
      .map(() => "a slide's master is missing"),
    ...pages
      .flatMap(droppingDangling)
      .map(() => "an animation or a connector refers to no shape of its slide"),
    ...pages
      .flatMap((page) => page.descendants("table:table"))
      .filter(isRagged)
      .map(() => "a table's rows do not fit its columns"),
  ];
}
