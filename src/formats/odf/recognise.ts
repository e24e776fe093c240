// This folder has what Writer, Calc and Impress share: the OpenDocument package. content.xml holds the document,
// styles.xml its named styles and page design, meta.xml its properties and settings.xml its view. The manifest lists
// every part, and `mimetype` says what kind of document it is.
// The ways in are `typeByMediaType` here, meaning.ts and profile.ts for a reader, tidy.ts, and merge/odf-merge.ts.
import type { Package } from "../../flow/package.ts";

export const MANIFEST = "META-INF/manifest.xml";
const MEDIA_TYPE_PREFIX = "application/vnd.oasis.opendocument.";

/** Looks the package's media type up in `types`, whose keys are the last words of media types. */
export function typeByMediaType(pack: Package, types: Readonly<Record<string, string>>): string | undefined {
  if (!pack.part("content.xml")) return undefined;
  const mediaType = pack.part("mimetype")?.data.toString().trim() ?? mediaTypeInManifest(pack);
  return Object.entries(types).find(([ending]) => mediaType === MEDIA_TYPE_PREFIX + ending)?.[1];
}

function mediaTypeInManifest(pack: Package): string | undefined {
  const entries = pack.optionalXml(MANIFEST)?.elements() ?? [];
  return entries.find(({ attributes }) => attributes["manifest:full-path"] === "/")?.attributes[
    "manifest:media-type"
  ];
}
