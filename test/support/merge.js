import { mergeDocuments } from "../../src/merge/merge-documents.ts";

/** `{ bytes, conflicts, refusal }` of a merge of three documents. `favoured` is "ours" or "theirs". */
export function merged(base, ours, theirs, favoured) {
  return mergeDocuments({ base, ours, theirs }, { favoured });
}
