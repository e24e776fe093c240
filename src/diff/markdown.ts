// A summary for a pull request, in the Markdown that GitHub and GitLab share.
import { groupBy } from "../support/collections.ts";
import { plural, printable } from "../support/text.ts";
import type { FileDiff, Word } from "./changes.ts";
import { type Change, listChanges } from "./list.ts";
import { describeLeftOut } from "./narrow.ts";
import { fileEvent, fileName } from "./wording.ts";
import { withVisibleChanges } from "./words.ts";

/** GitHub takes a comment of 65,536 characters. This leaves room for a line of the poster's own. */
const LONGEST_SUMMARY = 65_000;
const ROOM_FOR_CLOSING_NOTE = 200;
const LONGEST_VALUE = 400;
const CONTEXT = 60;
const MOST_LISTED_FILES = 200;
const TABLE_HEAD = "\n| Cell | | Before | After |\n|---|---|---|---|\n";
const CLOSING = "\n</details>\n\n";
const SIGNS = { added: "Added", removed: "Removed", moved: "Moved", changed: "" } as const;

export interface ListedFile {
  readonly name: string;
  readonly event: string | undefined;
  readonly changes: readonly Change[];
  readonly leftOut: string | undefined;
}

export function listedFile(file: FileDiff): ListedFile {
  return {
    name: fileName(file),
    event: fileEvent(file),
    changes: listChanges(file),
    leftOut: describeLeftOut(file),
  };
}

export function markdownSummary(files: readonly ListedFile[]): string {
  if (files.length === 0) return "No document has changed.\n";
  const lines: string[] = [];
  let room = LONGEST_SUMMARY - ROOM_FOR_CLOSING_NOTE;
  for (const line of files.slice(0, MOST_LISTED_FILES).map(fileLine)) {
    if (room - line.length < LONGEST_SUMMARY / 2) break;
    lines.push(line);
    room -= line.length;
  }
  const listed = files.slice(0, lines.length).filter(({ changes }) => changes.length > 0);

  // The smallest file goes first, so that what it does not need is left for the others.
  const details = new Map<ListedFile, Details>();
  listed
    .toSorted((left, right) => left.changes.length - right.changes.length)
    .forEach((file, index) => {
      const own = detailsOf(file, room / (listed.length - index));
      details.set(file, own);
      room -= own.text.length;
    });
  const cut = [...details.values()].reduce((sum, own) => sum + own.cut, 0);
  const unlisted = files.length - lines.length;
  const missing = [cut && plural(cut, "change"), unlisted && plural(unlisted, "file")]
    .filter(Boolean)
    .join(" and ");
  const note = missing && `**Cut to fit a comment: ${missing}.** Run \`zipdoc diff\` to see all.\n`;
  return `${lines.join("")}\n${listed.map((file) => details.get(file)?.text).join("")}${note}`;
}

/**
 * Text that stays text. Both hosts look for mentions, references, links and emoji after they have read escapes, so a
 * word that could be one goes in a code span, which they leave alone.
 */
export function escaped(text: string): string {
  const words = printable(text.replace(/\r\n?|\n/g, " ↵ ")).split(/(\s+)/);
  return words
    .map((word, index) => (index % 2 ? " " : couldBeLinked(word) ? asCode(word) : asEntities(word)))
    .join("");
}

function couldBeLinked(word: string): boolean {
  return /@|[#!&%$~^][\w"]|:\/\/|www\.|:[\w+-]+:|\b[\da-f]{7,}\b|\b[A-Z][A-Z\d]+-\d|\[(?:\[|\w+:)/i.test(
    word,
  );
}

function asEntities(word: string): string {
  return word.replace(/[\\`*_[\]<>&|~$#{}!]|^[-+=:]|(?<=^\d+)[.)]$/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function asCode(word: string): string {
  return `<code>${asEntities(word).replace(/[@:.]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</code>`;
}

function fileLine({ name, event, changes, leftOut }: ListedFile): string {
  const facts = [event, changes.length > 0 && plural(changes.length, "change"), leftOut]
    .filter(Boolean)
    .join("; ");
  return `- <b>${escaped(shortened(name))}</b>: ${escaped(shortened(facts))}\n`;
}

interface Details {
  readonly text: string;
  /** How many changes did not fit. */
  readonly cut: number;
}

function detailsOf({ name, changes }: ListedFile, room: number): Details {
  let text = `<details>\n<summary>${escaped(shortened(name))}</summary>\n`;
  let listed = 0;
  const closing = (): string =>
    `${listed < changes.length ? `\n… and ${changes.length - listed} more\n` : ""}${CLOSING}`;
  for (const [place, group] of groupBy(changes, ({ section, heading }) =>
    [section, heading].filter(Boolean).join(" › "),
  )) {
    let lead = place ? `\n#### ${escaped(shortened(place))}\n` : "";
    let wasCell: boolean | undefined;
    for (const change of group) {
      const isCell =
        change.place !== undefined && ["value", "formula", "result", "note"].includes(change.property ?? "");
      if (isCell !== wasCell) lead += isCell ? TABLE_HEAD : "\n";
      const addition = lead + (isCell ? tableRow(change) : listItem(change));
      if (text.length + addition.length + closing().length > room)
        return { text: listed ? text + closing() : "", cut: changes.length - listed };
      [text, lead, wasCell] = [text + addition, "", isCell];
      listed++;
    }
  }
  return { text: text + closing(), cut: 0 };
}

function tableRow({ place = "", header, label, property, before = "", after = "", summary }: Change): string {
  const about = [label, header, property === "note" || property === "result" ? property : undefined, summary];
  const cells = [place, about.filter(Boolean).join(" · "), before, after];
  return `| ${cells.map((cell) => escaped(shortened(cell))).join(" | ")} |\n`;
}

function listItem({ action, before, after, words, summary, property }: Change): string {
  const text = words
    ? markedWords(withVisibleChanges(words))
    : escaped(shortened((property ? "" : (after ?? before)) ?? ""));
  const remark = summary && escaped(shortened(summary));
  if (!text) return `- ${remark ?? `${SIGNS[action]} an empty line`}\n`;
  if (remark && action !== "changed" && action !== "moved") return `- ${remark}: ${text}\n`;
  return `- ${SIGNS[action] && `${SIGNS[action]}: `}${text}${remark ? ` <i>(${remark})</i>` : ""}\n`;
}

function markedWords(words: readonly Word[]): string {
  const marked = words.map(({ status, text }, index) => {
    if (status !== "same") {
      const tag = status === "added" ? "ins" : "del";
      return `<${tag}>${escaped(shortened(text))}</${tag}>`;
    }
    const characters = [...text];
    const [start, end] = [index > 0 ? CONTEXT : 0, index < words.length - 1 ? CONTEXT : 0];
    if (characters.length <= start + end + CONTEXT) return escaped(text);
    return escaped(
      `${characters.slice(0, start).join("")}…${characters.slice(characters.length - end).join("")}`,
    );
  });
  return marked.join("");
}

function shortened(text: string): string {
  return text.length > LONGEST_VALUE
    ? `${text.slice(0, LONGEST_VALUE).replace(/[\ud800-\udbff]$/, "")}…`
    : text;
}
