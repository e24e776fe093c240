// What a diff calls the formatting of text.
import { asKey, asStored, type PropertyNames } from "../../flow/formatting.ts";

export const ODF_PROPERTIES: PropertyNames = [
  ["bold", /^font-weight/],
  ["italics", /^font-style/],
  ["underline", /^text-underline-style$/],
  ["strikethrough", /^text-line-through-style$/],
  ["capitals", /^text-transform$/],
  ["small capitals", /^font-variant$/],
  ["font", /^font-(name|family)(-asian|-complex)?$/, asStored],
  ["text size", /^font-size/, asStored],
  ["colour", /^color$/, asStored],
  ["shading", /^background-color$/, asStored],
  ["position", /^text-position$/, asStored],
  ["alignment", /^text-align$/, asStored],
  ["left indent", /^margin-left$/, asStored],
  ["right indent", /^margin-right$/, asStored],
  ["first line indent", /^text-indent$/, asStored],
  ["space before", /^margin-top$/, asStored],
  ["space after", /^margin-bottom$/, asStored],
  ["line spacing", /^line-height$/, asStored],
  ["borders", /^border/, asStored],
  ["style", /^parent-style-name$/, asStored],
  ["list", /^list-style-name$/, asKey],
  ["language", /^(language|country)/, asStored],
];
