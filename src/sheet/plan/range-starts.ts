// Some settings count from the start of their range: a filter's columns, and the relative references of a rule.
import { otherSide, SIDES, type Three } from "../../align/three.ts";

export interface CountedFromStart {
  readonly start: string;
  /** A key for each setting that would mean other cells if the range started elsewhere. */
  readonly settings: readonly string[];
}

/** Whether one side wrote a setting for a start that the other side changed. */
export function countsFromOldStart(versions: Three<CountedFromStart>): boolean {
  const { base } = versions;
  return SIDES.some((side) => {
    const [own, other] = [versions[side], versions[otherSide(side)]];
    const hasNewSetting = own.settings.some((setting) => !base.settings.includes(setting));
    return hasNewSetting && other.start !== base.start && other.start !== own.start;
  });
}
