import type { Properties } from "../sheet/model.ts";
import type { XmlElement } from "../xml/tree.ts";
import { detailsOf, joinDetails } from "./details.ts";
import type { FlowProfile } from "./flow-profile.ts";
import { type Inline, joinInlines, type Meaning } from "./meaning.ts";
import { type Naming, namedSettings, wordless } from "./named-settings.ts";
import type { Details } from "./outline.ts";

/** These only mark where something ends or starts that is named elsewhere. */
const BOUNDARY = /(End|-end|RangeStart)$/;

/** What a paragraph holds besides its words. `naming` skips the things in it that have blocks of their own. */
export function paragraphDetails(paragraph: XmlElement, profile: FlowProfile, naming: Naming): Details {
  const { meaning } = profile;
  const all = meaning.inlinesOf(paragraph);
  const inlines = joinInlines(all.filter((inline) => !isCommentAnchor(inline, meaning)));
  const wrappers = [...new Set(inlines.flatMap((inline) => inline.wrappers))];
  const objects = inlines.flatMap(({ content }) => (typeof content === "string" ? [] : content));
  const isNamed = (object: XmlElement): boolean =>
    !(profile.inlineTextOf(object) || profile.fieldOf?.(object) || BOUNDARY.test(object.name));

  const order = inlines.map(({ content, format, wrappers }) => {
    if (typeof content !== "string")
      return format + (isNamed(content) || naming.skips?.(content) ? content.name : meaning.keyOf(content));
    return wrappers.some((wrapper) => profile.marksOf(wrapper).derived) ? format : format + content.length;
  });

  const codes = new Map<string, string>();
  for (const field of [...wrappers, ...objects].flatMap((element) => profile.fieldOf?.(element) ?? []))
    codes.set(field.name, (codes.get(field.name) ?? "") + field.code);
  const fields = Object.fromEntries(Array.from(codes, ([name, code]) => [name, wordless(code)]));

  const isProperties = ({ name }: XmlElement): boolean => meaning.vocabulary.properties.has(name);
  const wrappersByFormat = new Map(wrappers.map((wrapper) => [meaning.formatKeyOf(wrapper), wrapper]));
  wrappersByFormat.delete("");
  const formatOf = (holder: XmlElement): Properties =>
    namedSettings([holder], meaning, {
      ...naming,
      skips: (element) => element.parent === holder && !isProperties(element),
      ignoresTextOf: (element) => element === holder,
    });
  const formats: Properties = Object.assign({}, ...[paragraph, ...wrappersByFormat.values()].map(formatOf));
  const marks = objects.filter((object) => !isNamed(object) && !profile.fieldOf?.(object));
  return joinDetails(
    detailsOf(objects.filter(isNamed), meaning, naming),
    { settings: fields, formats, key: meaning.formatKeyOf(paragraph) + order.join() },
    { formats: namedSettings(marks, meaning, naming), comments: commentsAmong(all, meaning, naming) },
  );
}

function isCommentAnchor({ content }: Inline, { vocabulary }: Meaning): boolean {
  return typeof content !== "string" && vocabulary.commentAnchors.has(content.name);
}

function commentsAmong(inlines: readonly Inline[], meaning: Meaning, naming: Naming): Details["comments"] {
  let [count, key, offset] = [0, "", 0];
  for (const inline of inlines) {
    const { content, format } = inline;
    if (typeof content === "string") offset += content.length;
    else if (!isCommentAnchor(inline, meaning)) offset++;
    else {
      const hasOwnBlock = naming.skips?.(content);
      if (hasOwnBlock) count++;
      key += `${offset}${format}${hasOwnBlock ? content.name : meaning.keyOf(content)}`;
    }
  }
  return { count, key };
}
