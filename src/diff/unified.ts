import { diffSequences, type Hunk } from "../align/sequence.ts";

const CONTEXT = 3;

/** The hunks of a unified diff, a line an item. Empty if the texts are equal. */
export function unifiedHunks(beforeText: string, afterText: string): string[] {
  if (beforeText === afterText) return [];
  const [before, after] = [linesOf(beforeText), linesOf(afterText)];
  const output: string[] = [];
  function add(sign: string, lines: readonly string[]): void {
    for (const line of lines) {
      if (line.endsWith("\n")) output.push(sign + line.slice(0, -1));
      else output.push(sign + line, "\\ No newline at end of file");
    }
  }

  for (const { span, changes } of groupNearby(diffSequences(before, after))) {
    const lead = Math.min(CONTEXT, span.beforeStart);
    const trail = Math.min(CONTEXT, before.length - span.beforeEnd);
    const beforeRange = range(span.beforeStart - lead, span.beforeEnd + trail);
    output.push(`@@ -${beforeRange} +${range(span.afterStart - lead, span.afterEnd + trail)} @@`);
    let position = span.beforeStart - lead;
    for (const { beforeStart, beforeEnd, afterStart, afterEnd } of changes) {
      add(" ", before.slice(position, beforeStart));
      add("-", before.slice(beforeStart, beforeEnd));
      add("+", after.slice(afterStart, afterEnd));
      position = beforeEnd;
    }
    add(" ", before.slice(position, position + trail));
  }
  return output;
}

/** Lines keep their ends, so that a missing last one is a change. */
function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Changes whose context would touch go under one header. */
function groupNearby(changes: readonly Hunk[]): { span: Hunk; changes: Hunk[] }[] {
  const groups: { span: Hunk; changes: Hunk[] }[] = [];
  for (const change of changes) {
    const group = groups.at(-1);
    if (group && change.beforeStart - group.span.beforeEnd <= 2 * CONTEXT) {
      group.span = { ...group.span, beforeEnd: change.beforeEnd, afterEnd: change.afterEnd };
      group.changes.push(change);
    } else {
      groups.push({ span: change, changes: [change] });
    }
  }
  return groups;
}

function range(start: number, end: number): string {
  if (end - start === 1) return `${end}`;
  return `${end > start ? start + 1 : start},${end - start}`;
}
