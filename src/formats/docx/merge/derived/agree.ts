// What nobody typed never conflicts. Before the merge, `withDerivedAgreed` writes one version of it into all three
// inputs, so that the merge sees only what people did. Afterwards, `withDerivedMended` fits it to the merged text.
import { mapThree, type Three } from "../../../../align/three.ts";
import type { Package } from "../../../../flow/package.ts";
import { PackageEditor } from "../../../../flow/package-editor.ts";
import { withoutRestatedFormatting } from "./applications.ts";
import { agreeOnFields } from "./fields.ts";
import { agreeOnListings } from "./listings.ts";
import { withStaleFieldsMarked } from "./refresh.ts";
import { agreeOnSizes } from "./sizes.ts";
import { withDistinctTargets, withTargetsRestored } from "./targets.ts";

export function withDerivedAgreed(inputs: Three<Package>): Three<Package> {
  const editors = mapThree(
    withDistinctTargets(withoutRestatedFormatting(inputs)),
    (pack) => new PackageEditor(pack),
  );
  const rewritten = agreeOnListings(editors);
  agreeOnFields(editors, rewritten);
  agreeOnSizes(editors);
  return mapThree(editors, (editor) => editor.finish());
}

/** `packs` are the agreed versions. */
export function withDerivedMended(merged: Package, packs: Three<Package>): Package {
  return withStaleFieldsMarked(withTargetsRestored(merged, packs), packs);
}
