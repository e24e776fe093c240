// JSON, a value a line. It works on the text, since parsing would round long numbers and drop repeated keys.
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]|[^\s"{}[\],:]+/g;
const DEEPEST_INDENT = 64;
/** Each line costs far more memory than its bytes. */
const MAX_LINES = 1_000_000;

/** Undefined for text that is not JSON, or that has too many values to show. */
export function jsonLines(text: string): string[] | undefined {
  const lines: string[] = [];
  return isJson(text) && layOut(text, 0, lines) ? lines : undefined;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Returns whether it all fitted. */
function layOut(text: string, outerDepth: number, lines: string[]): boolean {
  let [depth, line, previous] = [outerDepth, "", ""];
  const add = (content: string, level: number): void => {
    lines.push("  ".repeat(Math.min(level, DEEPEST_INDENT)) + content);
  };
  const endLine = (): void => {
    if (line) add(line, depth);
    line = "";
  };
  for (const [token] of text.matchAll(TOKEN)) {
    const [opened, closes] = [previous === "{" || previous === "[", token === "}" || token === "]"];
    if (opened !== closes) {
      endLine();
      depth += opened ? 1 : -1;
    }
    const held = token.includes("\\") ? (JSON.parse(token) as string) : "";
    // Power BI keeps a visual's settings as JSON in a string, and a measure as a string of several lines.
    const holdsJson = /^[{[]/.test(held) && isJson(held);
    if (holdsJson || held.includes("\n")) {
      add(`${line}${holdsJson ? "(JSON in a string)" : "(text)"}`, depth);
      line = "";
      if (holdsJson) layOut(held, depth + 1, lines);
      else for (const source of held.split("\n")) add(`| ${source.replace(/\r$/, "")}`, depth + 1);
    } else if (token === ",") {
      // Without its commas, a list that grows has no changed line before the new one.
      endLine();
    } else {
      line += token === ":" ? ": " : token;
    }
    if (lines.length > MAX_LINES) return false;
    previous = token;
  }
  endLine();
  return true;
}
