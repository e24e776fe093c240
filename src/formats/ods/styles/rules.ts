// Validations, conditions and other settings in words, for diffs and for the messages of conflicts.
import { inWords } from "../../../flow/named-settings.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { addressesToA1, BASE_CELL, referenceKind, toA1, withoutOdfReferences } from "../formula.ts";

const DEFAULTS = new Map([
  ["table:allow-empty-cell", "true"],
  ["table:display-list", "unsorted"],
  ["table:message-type", "stop"],
  ["table:display", "false"],
]);

/** A validation or a condition in words. Its references are left out, as they shift without an edit. */
export function describeRule(rule: XmlElement): string {
  return describeSetting(rule, (_, value) => withoutOdfReferences(value));
}

/** All that an element says, in words. `spell` gives the text of a formula or of addresses. */
export function describeSetting(element: XmlElement, spell = inA1): string {
  const facts = Object.keys(element.attributes)
    .sort()
    .flatMap((name) => {
      const value = element.attributes[name] ?? "";
      if (name === "table:name" || name.endsWith(BASE_CELL) || DEFAULTS.get(name) === value) return [];
      return referenceKind(name) ? [[spell(name, value)]] : [[inWords(name), value]];
    })
    .sort((left, right) => left.length - right.length)
    .map((fact) => fact.join(": "));
  const children = element.elements().flatMap((child) => {
    if (child.name === "text:p") return JSON.stringify(child.text);
    const inner = describeSetting(child, spell);
    return inner ? `${inWords(child.name)} (${inner})` : [];
  });
  return [...facts, ...children].join(", ");
}

export function inA1(attribute: string, value: string): string {
  return referenceKind(attribute) === "addresses" ? addressesToA1(value) : toA1(value.replace(/^of:/, ""));
}
