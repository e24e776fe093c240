// What happened to a section besides its lines and the values of its cells.

import type { Details, Section } from "../flow/outline.ts";
import { LAST_LINE } from "../sheet/address.ts";
import type { AnyGrid, Axis } from "../sheet/cells.ts";
import { nameLines } from "../sheet/changes.ts";
import { spellArea } from "../sheet/describe.ts";
import type { Area } from "../sheet/identity/blocks.ts";
import type { GridLine, Properties } from "../sheet/model.ts";
import { type AlignedRun, endOf, isPaired, type Run, segmentsOf } from "../sheet/runs.ts";
import { cached, groupBy } from "../support/collections.ts";
import type { Kind, PropertyChange, Remark, RowDiff } from "./changes.ts";
import { detailChanges } from "./details.ts";
import { describeProperty, propertyChanges } from "./properties.ts";

const MOST_PLACES = 12;

/** A remark for each change of a format, with all the cells that it reached. */
export function formatRemarks(rows: readonly RowDiff[]): Remark[] {
  const reached = new Map<string, { change: PropertyChange; columns: Map<string, Record<Axis, Run>[]> }>();
  for (const { after: row = 0, count, changes } of rows) {
    for (const { columns, formats } of changes) {
      for (const change of isPaired(columns) ? formats : []) {
        const entry = cached(reached, describeProperty(change), () => ({ change, columns: new Map() }));
        const areas = cached(entry.columns, `${columns.after} ${columns.count}`, () => []);
        const last = areas.at(-1);
        if (last && endOf(last.rows) === row) last.rows = { ...last.rows, count: last.rows.count + count };
        else
          areas.push({
            rows: { start: row, count },
            columns: { start: columns.after ?? 0, count: columns.count },
          });
      }
    }
  }
  const placed = Array.from(reached.values(), ({ change, columns }) => ({
    change,
    places: sideBySide([...columns.values()].flat()).map((area) =>
      spellArea(area.rows, withinGrid(area.columns, "columns")),
    ),
  }));
  return remarksByPlace("formatting", placed);
}

/** The size, visibility and own format of the rows or columns that both versions have. */
export function lineRemarks(
  axis: Axis,
  alignment: readonly AlignedRun[],
  before: AnyGrid,
  after: AnyGrid,
): Remark[] {
  const settingsOf = (grid: AnyGrid, line: GridLine<unknown> | undefined): Properties =>
    (line && grid.settingsOf?.(line)) ?? {};
  // A column's width is not in its key.
  const areSame = (old: GridLine<unknown>, line: GridLine<unknown>): boolean =>
    axis === "rows" && old.settings === line.settings;
  const reached = new Map<string, { change: PropertyChange; runs: Run[] }>();
  for (const { aligned, ...lines } of segmentsOf<GridLine<unknown>>(
    alignment.filter(isPaired),
    before[axis],
    after[axis],
    areSame,
  )) {
    const { after: start = 0, count } = aligned;
    if (start > LAST_LINE[axis]) continue;
    for (const change of propertyChanges(settingsOf(before, lines.before), settingsOf(after, lines.after))) {
      const { runs } = cached(reached, describeProperty(change), () => ({ change, runs: [] }));
      const first = endOf(runs.at(-1)) === start ? (runs.pop()?.start ?? start) : start;
      runs.push({ start: first, count: start + count - first });
    }
  }
  const placed = Array.from(reached.values(), ({ change, runs }) => ({
    change,
    places: runs.map((run) => nameLines(axis, withinGrid(run, axis))),
  }));
  return remarksByPlace("layout", placed);
}

/** `shift` takes the addresses in a sheet's old settings to where their cells went. */
export function settingRemarks(before: Section, after: Section, shift?: (text: string) => string): Remark[] {
  const spell = ({ settings = {} }: Section, move = (text: string): string => text): Properties =>
    Object.fromEntries(
      Object.entries(settings).map((entry) =>
        entry.map((text) => move(text).replace(/`|#REF! | #REF!/g, "")),
      ),
    );
  const named = withRangesPaired(propertyChanges(spell(before, shift), spell(after))).map(settingRemark);
  const hasOthers = (before.key ?? before.digest) !== (after.key ?? after.digest);
  return hasOthers ? [...named, ...detailRemarks(before.details?.(), after.details?.())] : named;
}

function detailRemarks(before: Details | undefined, after: Details | undefined): Remark[] {
  const changes = before && after ? detailChanges(before.settings, after.settings) : [];
  if (changes.length > MOST_PLACES)
    return [{ kind: "layout", text: listed(changes.map(describeProperty)), properties: changes }];
  const isExplained = changes.length > 0 || (before && before.key === after?.key);
  return isExplained ? changes.map(settingRemark) : [{ kind: "layout", text: "other settings changed" }];
}

function settingRemark(change: PropertyChange): Remark {
  return { kind: "layout", text: describeProperty(change), properties: [change] };
}

/** A rule is named by its cells, so one whose range grew would read as removed and added. */
function withRangesPaired(changes: readonly PropertyChange[]): PropertyChange[] {
  const partsOf = ({ property }: PropertyChange): string[] => property.split(" on ");
  const sameRule = groupBy(changes, (change) =>
    change.before && change.after ? change : `${partsOf(change)[0]} ${change.before ?? change.after}`,
  );
  return [...sameRule.values()].flatMap((group) => {
    const [removed, added] = [group.find(({ before }) => before), group.find(({ after }) => after)];
    if (group.length !== 2 || !removed || !added) return group;
    const [[rule, before], [, after]] = [partsOf(removed), partsOf(added)];
    return before && after ? { property: `${rule} on`, before, after } : group;
  });
}

function remarksByPlace(
  kind: Kind,
  placed: readonly { change: PropertyChange; places: string[] }[],
): Remark[] {
  return Array.from(groupBy(placed, ({ places }) => places.join()).values(), (group) => {
    const place = listed(group[0]?.places ?? []);
    const properties = group.map(({ change }) => change);
    const [only] = properties;
    const text =
      properties.length === 1 && only?.property === "hidden"
        ? `${place} ${only.after ? "hidden" : "shown"}`
        : `${place}: ${properties.map(describeProperty).join(", ")}`;
    return { kind, place, text, properties };
  });
}

/** A last run of equal lines may be endless. */
function withinGrid({ start, count }: Run, axis: Axis): Run {
  return { start, count: Math.max(1, Math.min(count, LAST_LINE[axis] + 1 - start)) };
}

/** Joins areas that have the same rows and touch. */
function sideBySide(areas: readonly Area[]): Area[] {
  const joined: Record<Axis, Run>[] = [];
  const inOrder = areas.toSorted(
    (a, b) => a.rows.start - b.rows.start || a.rows.count - b.rows.count || a.columns.start - b.columns.start,
  );
  for (const { rows, columns } of inOrder) {
    const last = joined.at(-1);
    const touches =
      last?.rows.start === rows.start &&
      last.rows.count === rows.count &&
      endOf(last.columns) === columns.start;
    if (touches) last.columns = { start: last.columns.start, count: last.columns.count + columns.count };
    else joined.push({ rows, columns });
  }
  return joined;
}

function listed(places: readonly string[]): string {
  const rest = places.length - MOST_PLACES;
  return places.slice(0, MOST_PLACES).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
