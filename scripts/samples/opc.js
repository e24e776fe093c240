import { posix } from "node:path";
import { zipOf } from "./raw-zip.js";

export const XML_HEADER = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n';
export const RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const PACKAGE = "http://schemas.openxmlformats.org/package/2006";

export function escapeXml(text) {
  return String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
}

/**
 * Builds an Office package. Each part is `{ type, data, links }`, with `links` as `{ id: [kind, target] }`.
 * The first part is the main one.
 */
export function officePackage(parts) {
  const names = Object.keys(parts);
  const overrides = names.flatMap((name) => {
    const { type } = parts[name];
    const fullType = type?.includes("/") ? type : `application/vnd.openxmlformats-officedocument.${type}+xml`;
    return type ? `<Override PartName="/${name}" ContentType="${fullType}"/>` : [];
  });
  const files = {
    "[Content_Types].xml":
      `${XML_HEADER}<Types xmlns="${PACKAGE}/content-types"><Default Extension="xml" ContentType="application/xml"/>` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      (names.some((name) => name.endsWith(".png"))
        ? '<Default Extension="png" ContentType="image/png"/>'
        : "") +
      `${overrides.join("")}</Types>`,
    "_rels/.rels": relationships({ rId1: ["officeDocument", names[0]] }),
  };
  for (const [name, { data, links = {} }] of Object.entries(parts)) {
    files[name] = data;
    if (Object.keys(links).length) {
      files[posix.join(posix.dirname(name), "_rels", `${posix.basename(name)}.rels`)] = relationships(links);
    }
  }
  return zipOf(files);
}

function relationships(links) {
  const items = Object.entries(links).map(([id, [kind, target]]) => {
    const mode = /^\w+:/.test(target) ? ' TargetMode="External"' : "";
    const type = kind.startsWith("http") ? kind : `${RELATIONSHIPS}/${kind}`;
    return `<Relationship Id="${id}" Type="${type}" Target="${escapeXml(target)}"${mode}/>`;
  });
  return `${XML_HEADER}<Relationships xmlns="${PACKAGE}/relationships">${items.join("")}</Relationships>`;
}
