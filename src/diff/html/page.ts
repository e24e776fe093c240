import { createHash } from "node:crypto";
import { type Content, element, Markup } from "./markup.ts";
import { SCRIPT } from "./script.ts";
import { STYLE } from "./style.ts";

/** A whole page. Its policy lets the browser use our style and script, and pictures held in the page, only. */
export function page(title: string, controls: Content, content: Content, cellRules = ""): string {
  const style = STYLE + cellRules;
  const policy = [
    "default-src 'none'",
    "img-src data:",
    `style-src ${hashOf(style)}`,
    `script-src ${hashOf(SCRIPT)}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const head = element("head", [
    element("meta", "", { charset: "utf-8" }),
    element("meta", "", { "http-equiv": "Content-Security-Policy", content: policy.join("; ") }),
    element("meta", "", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    element("title", title),
    element("style", new Markup(style)),
  ]);
  const theme = element("button", "◐", {
    id: "theme",
    "aria-label": "Light or dark",
    title: "Light or dark",
  });
  const body = element("body", [
    element("header", [element("h1", title), controls, theme]),
    element("main", content),
    element("script", new Markup(SCRIPT)),
  ]);
  return `<!doctype html>\n${element("html", [head, body], { lang: "en" }).source}\n`;
}

function hashOf(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}
