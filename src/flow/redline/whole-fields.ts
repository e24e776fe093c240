import type { Sides } from "../../align/three.ts";

interface Span {
  readonly first: number;
  readonly last: number;
}

/** The regions of a list that fields run through, given the fields' starts (1) and ends (-1) in each item. */
export function fieldSpans(edges: readonly (readonly number[])[]): Span[] {
  const spans: Span[] = [];
  let [depth, first] = [0, 0];
  edges.forEach((own, index) => {
    const wasOpen = depth > 0;
    if (!wasOpen) first = index;
    for (const edge of own) depth = Math.max(0, depth + edge);
    if (wasOpen && depth === 0) spans.push({ first, last: index });
  });
  return spans;
}

/** Half of a field cannot be accepted or rejected, so a field that is not `isKept` loses all its matches. */
export function unmatchChangedFields(
  matches: Int32Array,
  spans: Sides<readonly Span[]>,
  isKept: (ours: Span, theirs: Span) => boolean,
): void {
  const changed = new Map(spans.theirs.map((span) => [span.first, span]));
  for (const span of spans.ours) {
    const partner = changed.get(matches[span.first] ?? -1);
    if (partner && partner.last === matches[span.last] && isKept(span, partner))
      changed.delete(partner.first);
    else matches.fill(-1, span.first, span.last + 1);
  }
  for (const { first, last } of changed.values())
    matches.forEach((match, index) => {
      if (match >= first && match <= last) matches[index] = -1;
    });
}
