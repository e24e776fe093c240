import { extensionOf } from "../../support/paths.ts";
import { DRIVER } from "../attributes.ts";
import { plainPattern, type Rule } from "./attributes-file.ts";

export const DOCUMENT_EXTENSIONS = [
  ...["docx", "docm", "dotx", "dotm"],
  ...["xlsx", "xlsm", "xlsb", "xltx", "xltm", "xlam"],
  ...["pptx", "pptm", "potx", "potm", "ppsx", "ppsm"],
  ...["vsdx", "vsdm", "vssx", "vssm", "vstx", "vstm"],
  ...["odt", "ott", "ods", "ots", "odp", "otp", "odg", "otg"],
  ...["epub", "slx", "fcstd"],
];

/** A made-up path for each extension, to ask git what attributes a future document would get. */
export const FUTURE_DOCUMENTS = DOCUMENT_EXTENSIONS.map((extension) => ({ path: `*.${extension}` }));

export function hasDocumentExtension(path: string): boolean {
  return DOCUMENT_EXTENSIONS.includes(extensionOf(path));
}

export function matchesOnlyDocuments({ pattern }: Rule): boolean {
  return hasDocumentExtension(plainPattern(pattern).replace(/"$/, ""));
}

export const DOCUMENT_ATTRIBUTES = [`filter=${DRIVER}`, `diff=${DRIVER}`, `merge=${DRIVER}`, "-text"];
