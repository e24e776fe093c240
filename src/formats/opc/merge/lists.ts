// The content types and relationships of a package that has no merger of its own, such as a Visio drawing.
import { mapThree, type Side, type Three, winnerOf } from "../../../align/three.ts";
import { revised } from "../../../flow/package-editor.ts";
import { UserError } from "../../../support/errors.ts";
import { appending, newElement, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { Part } from "../../../zip/archive.ts";
import type { PartVersions } from "../../common/part-versions.ts";
import { CONTENT_TYPES } from "../relationships.ts";

const PACKAGE_RELATIONSHIPS = "_rels/.rels";
const RELATIONSHIPS_PART = /(?<=^|\/)_rels\/([^/]*)\.rels$/;

export function isOfficeList(name: string): boolean {
  return name === CONTENT_TYPES || RELATIONSHIPS_PART.test(name);
}

/** Merges the content types, or one part's relationships, as a set, in a package whose other parts are taken whole. */
export function mergeOfficeList(name: string, versions: PartVersions, favoured?: Side): Part | undefined {
  const parts = versions.partsNamed(name);
  // A part in conflict comes whole from one side, and its ids mean what they mean there.
  if (name !== CONTENT_TYPES && !winnerOf(versions.keysOf(name.replace(RELATIONSHIPS_PART, "$1"))))
    return parts[favoured ?? "ours"];

  const roots = mapThree(versions.packs, (pack) => pack.optionalXml(name));
  const entries = mapThree(
    roots,
    (root) => new Map(root?.elements().map((entry) => [identityOf(entry), entry])),
  );
  const changes = changesFromTheirs(name, entries);
  if (changes.length === 0) return parts.ours;
  if (!roots.ours || !roots.theirs) {
    if (winnerOf(versions.keysOf(name)) === "theirs") return parts.theirs;
    throw new UserError(`one side deleted ${name} and the other changed it`);
  }

  const root = roots.ours;
  const leaving = new Set(changes.flatMap((identity) => entries.ours.get(identity) ?? []));
  const ids = new Set(
    root.elements().flatMap((entry) => (leaving.has(entry) ? [] : (entry.attributes.Id ?? []))),
  );
  const arriving = changes.flatMap((identity) => entries.theirs.get(identity) ?? []);
  const markup = arriving.map((entry) => newElement(root, entry.name, withFreeId(entry, ids))).join("");
  const edits = [...[...leaving].map(removal), appending(root, markup)];
  return revised(versions.packs.ours, (editor) => editor.edit(root, edits)).part(name);
}

/** The identities of the entries that theirs added, changed or removed. */
function changesFromTheirs(name: string, entries: Three<ReadonlyMap<string, XmlElement>>): string[] {
  return [...new Set([...entries.ours.keys(), ...entries.theirs.keys()])].filter((identity) => {
    const values = mapThree(entries, (list) => meaningOf(list.get(identity)));
    const winner = winnerOf(values);
    if (!winner) throw new UserError(`the two sides give ${identity} in ${name} different meanings`);
    // Ours may have added a part of a type whose last part theirs removed.
    const dropsDefault = values.theirs === undefined && entries.ours.get(identity)?.localName === "Default";
    return winner === "theirs" && !dropsDefault;
  });
}

/** Nothing refers to the package's own relationships by id, and a save renumbers them. */
function hasUncitedId({ source }: XmlElement): boolean {
  return source.name === PACKAGE_RELATIONSHIPS;
}

function identityOf(entry: XmlElement): string {
  const { Id, Type, Target = "", PartName, Extension = "" } = entry.attributes;
  if (hasUncitedId(entry)) return `${Type} ${Target.replace(/^\//, "")}`;
  return Id ?? (PartName ?? Extension).toLowerCase();
}

function meaningOf(entry: XmlElement | undefined): string | undefined {
  if (!entry) return undefined;
  const { Type, Target, TargetMode = "Internal", ContentType } = entry.attributes;
  return hasUncitedId(entry) ? TargetMode : JSON.stringify([Type, Target, TargetMode, ContentType]);
}

function withFreeId({ attributes }: XmlElement, taken: Set<string>): Record<string, string> {
  let id = attributes.Id;
  if (id === undefined) return attributes;
  for (let number = taken.size + 1; taken.has(id); number++) id = `rId${number}`;
  taken.add(id);
  return { ...attributes, Id: id };
}
