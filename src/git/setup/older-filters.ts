// ReZip, ReZipDoc and Zippey did zipdoc's job before it. zipdoc reads their blobs, so it can take their place.

import type { Repository } from "../repository.ts";
import {
  ATTRIBUTES_FILE,
  type AttributesFile,
  expandMacros,
  isMacro,
  type Macros,
  macrosOf,
  nameOf,
  parseRule,
} from "./attributes-file.ts";
import { readConfig } from "./config.ts";
import { DOCUMENT_ATTRIBUTES } from "./documents.ts";
import type { Config } from "./drivers.ts";
import { attributesFiles } from "./find-attributes.ts";
import { isOurCommand } from "./launch-command.ts";

/** Each tool, by what its commands hold and by the attributes that its manual suggests. */
const TOOLS = [
  { tool: "ReZipDoc", command: /rezipdoc/i, usual: ["filter=reZip", "diff=zipDoc"] },
  { tool: "ReZip", command: /\bReZip\b|\brezip --store|\bjava\b.*\bZipDoc\b/, usual: ["filter=rezip"] },
  { tool: "Zippey", command: /zippey/i, usual: ["filter=zippey", "filter=zipfilter", "diff=zipfilter"] },
];
const COMMAND_KEY = /^(filter|diff)\.(.+)\.(?:clean|smudge|process|textconv)$/;
/** What the older set-ups say besides naming their drivers, and what would harm a zip. */
const SUPERSEDED = /^([-!]?(text|diff|merge|filter|binary|crlf)|(text|eol)=.*)$/;

export interface OlderDriver {
  readonly tool: string;
  /** Such as `filter=rezip`. */
  readonly attribute: string;
  /** "history" if only old commits name it, and git has no command for it. */
  readonly foundIn: "attributes" | "config" | "history";
}

export function findOlderDrivers(repository: Repository | undefined, config: Config): OlderDriver[] {
  const commands = commandsByAttribute(config);
  const rules = repository ? attributesFiles(repository).flatMap((file) => file.rules()) : [];
  const current = new Set(rules.flatMap(({ attributes }) => attributes));
  const past = repository ? pastAttributes(repository) : [];
  return [...new Set([...current, ...commands.keys(), ...past])].flatMap((attribute): OlderDriver[] => {
    const tool = toolOf(attribute, commands);
    if (!tool) return [];
    if (current.has(attribute)) return [{ tool, attribute, foundIn: "attributes" }];
    if (!commands.has(attribute)) return [{ tool, attribute, foundIn: "history" }];
    return commands.get(attribute)?.some(isOurCommand) ? [] : [{ tool, attribute, foundIn: "config" }];
  });
}

/** The attributes in these files that name an older driver. */
export function olderAttributesIn(files: readonly AttributesFile[], config: Config): Set<string> {
  const commands = commandsByAttribute(config);
  const all = files.flatMap((file) => file.rules()).flatMap(({ attributes }) => attributes);
  return new Set(all.filter((attribute) => toolOf(attribute, commands)));
}

/** The older drivers that still run, or that the attributes still ask for. */
export function activeOlderDrivers(repository: Repository): OlderDriver[] {
  return findOlderDrivers(repository, readConfig(repository)).filter(
    ({ foundIn }) => foundIn === "attributes",
  );
}

/** Rewrites each rule that names one of the drivers, itself or through a macro. Returns whether any did. */
export function replaceOlderRules(repository: Repository, drivers: readonly OlderDriver[]): boolean {
  return replaceOlderRulesIn(attributesFiles(repository), new Set(drivers.map(({ attribute }) => attribute)));
}

export function replaceOlderRulesIn(files: readonly AttributesFile[], older: ReadonlySet<string>): boolean {
  const macros = macrosOf(files);
  const namesOlder = (attributes: readonly string[]): boolean =>
    expandMacros(attributes, macros).some((attribute) => older.has(attribute));
  const changed = files.filter((file) => {
    file.removeRules((rule) => isMacro(rule) && namesOlder(rule.attributes));
    file.changeRules(
      ({ attributes }) => namesOlder(attributes),
      (attributes) => replaced(attributes, older, macros),
    );
    return file.save();
  });
  return changed.length > 0;
}

function toolOf(attribute: string, commands: ReadonlyMap<string, string[]>): string | undefined {
  // diff=zipdoc is our name too, and is replaced with the rest of our config.
  if (DOCUMENT_ATTRIBUTES.includes(attribute)) return undefined;
  const foreign = commands.get(attribute)?.filter((command) => !isOurCommand(command)) ?? [];
  return TOOLS.find(({ command, usual }) =>
    foreign.length ? foreign.some((text) => command.test(text)) : usual.includes(attribute),
  )?.tool;
}

function replaced(attributes: readonly string[], older: ReadonlySet<string>, macros: Macros): string[] {
  const all = expandMacros(attributes, macros);
  const kept = all.filter((attribute) => !older.has(attribute) && !SUPERSEDED.test(attribute));
  const hadFilter = all.some((attribute) => older.has(attribute) && attribute.startsWith("filter="));
  const ours = DOCUMENT_ATTRIBUTES.filter((attribute) => hadFilter || !/^(filter|merge)=/.test(attribute));
  return [...ours.filter((attribute) => !kept.map(nameOf).includes(nameOf(attribute))), ...kept];
}

function commandsByAttribute(config: Config): Map<string, string[]> {
  const commands = new Map<string, string[]>();
  for (const [key, command] of config) {
    const [, kind, name] = COMMAND_KEY.exec(key) ?? [];
    if (kind) commands.set(`${kind}=${name}`, [...(commands.get(`${kind}=${name}`) ?? []), command]);
  }
  return commands;
}

/** All that the top attribute file has ever said. A fresh clone has no other trace of the older filter. */
function pastAttributes(repository: Repository): string[] {
  const plainPatch = ["-p", "-U0", "--text", "--no-color", "--no-ext-diff", "--no-textconv"];
  // A partial clone would download every version of the file.
  const { stdout } = repository.attempt(["log", "--all", "--format=", ...plainPatch, "--", ATTRIBUTES_FILE], {
    env: { GIT_NO_LAZY_FETCH: "1" },
  });
  const changedLines = stdout.toString().match(/^[-+].*/gm) ?? [];
  return changedLines.flatMap((line) => parseRule(line.slice(1))?.attributes ?? []);
}
