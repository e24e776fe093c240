import { plural } from "../../support/text.ts";
import type { Drawing, DrawnPage } from "../pictures/pages.ts";
import { element, type Markup } from "./markup.ts";

/** A file's changed slides or pages, before and after. */
export function drawnPages({ noun, pairs, flowed, omitted, failure }: Drawing): Markup {
  const notes = [
    failure && `No pictures: ${failure}.`,
    !failure && pairs.length === 0 && `No ${noun} looks different.`,
    flowed > 0 && `Not shown: ${plural(flowed, noun)} with the same text in another place.`,
    omitted > 0 && `Too many to show: ${plural(omitted, `more changed ${noun}`)}.`,
  ];
  return element("section", [
    element("h3", `Changed ${noun}s, as LibreOffice draws them`),
    pairs.map(({ before, after }) => {
      const sides = [
        figure("before", before, `${after ? "Before" : "Deleted"}: ${noun}`),
        figure("after", after, `${before ? "After" : "Added"}: ${noun}`),
      ];
      return element("div.drawn", sides, { "data-change": true });
    }),
    notes.map((note) => note && element("p.warning", note)),
  ]);
}

function figure(side: "before" | "after", page: DrawnPage | undefined, label: string): Markup {
  if (!page) return element("div");
  const caption = `${label} ${page.number}`;
  const image = element("img", "", {
    alt: caption,
    src: `data:image/png;base64,${page.png.toString("base64")}`,
  });
  const percent = (share: number): string => `${(share * 100).toFixed(2)}%`;
  const marks = page.marks.map(({ left, top, right, bottom }) =>
    element("rect", "", {
      x: percent(left),
      y: percent(top),
      width: percent(right - left),
      height: percent(bottom - top),
    }),
  );
  return element(`figure.${side}`, [
    element("figcaption", caption),
    element("div", [image, element("svg", marks, { "aria-hidden": "true" })]),
  ]);
}
