// ODF nests grouped rows and columns, and those printed on every page, in elements such as `table:table-row-group`.
import type { Side } from "../../../align/three.ts";
import { newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { groupsOf } from "../scan.ts";

/** A merged row or column. */
export interface WrittenLine {
  readonly markup: string;
  /** The one of `side` whose groups it goes into. */
  readonly source: XmlElement | undefined;
  readonly side: Side;
}

/** Puts lines back into their groups and header blocks. */
export function grouped(lines: readonly WrittenLine[], host: XmlElement, depth = 0): string[] {
  const runs: { groups: Partial<Record<Side, XmlElement>>; members: WrittenLine[] }[] = [];
  for (const line of lines) {
    const [group, last] = [line.source && groupsOf(line.source)[depth], runs.at(-1)];
    const known = last?.groups[line.side];
    const continues = known
      ? known === group
      : group && Object.values(last?.groups ?? {}).some(({ name }) => name === group.name);
    if (last && continues) {
      last.groups[line.side] = group;
      last.members.push(line);
    } else {
      runs.push({ groups: group ? { [line.side]: group } : {}, members: [line] });
    }
  }
  return runs.flatMap(({ groups, members }) => {
    const group = groups.ours ?? groups.theirs;
    if (!group) return members.map(({ markup }) => markup);
    return newElement(host, group.name, group.attributes, grouped(members, host, depth + 1).join(""));
  });
}
