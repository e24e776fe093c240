import { mapThree, type Three, winnerOf } from "../../../align/three.ts";
import type { MergeRule } from "../../merge/profile.ts";
import { WHOLE } from "../../merge/rules.ts";
import { wouldBeRagged } from "../../merge/tables.ts";

/** A table merges by its rows and cells, unless they might not fit its columns afterwards. */
export function tableRule(sizes: Three<{ columns: number; rows: number }>): MergeRule | undefined {
  const columnsAgree = winnerOf(mapThree(sizes, ({ columns }) => columns));
  return wouldBeRagged(sizes) || !columnsAgree ? WHOLE : undefined;
}
