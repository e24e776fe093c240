import type { Section } from "../../flow/outline.ts";
import { shortDigest } from "../../support/digest.ts";
import { sourceSection } from "../plain/sections.ts";
import { fileRemark } from "../unreadable.ts";
import { readVbaProject } from "./project.ts";

/** The lines before a module's code, which the VBA editor hides too. */
const ATTRIBUTES = /^(Attribute VB_.*\n)*/;

/** A section for each module, and one for the project's references and settings. */
export function vbaSections(data: Buffer): Section[] {
  const project = readVbaProject(data);
  if (!project) return [{ ...fileRemark("unreadable VBA project", data), title: "VBA project" }];
  const modules = project.modules.map(({ name, extension, source, key }) => {
    const attributes = ATTRIBUTES.exec(source)?.[0] ?? "";
    const code = source.slice(attributes.length);
    const lines = code ? [code.replace(/\n$/, "")] : [];
    return sourceSection(`VBA: ${name}.${extension}`, lines, shortDigest(attributes + key));
  });
  const references = project.references.map((reference) => `Reference: ${reference}`);
  return [...modules, sourceSection("VBA project", references, shortDigest(project.settings.join("\n")))];
}
