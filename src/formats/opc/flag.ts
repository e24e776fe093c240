/** Office spells a flag that is set in either of XML Schema's ways. */
export function isTrue(flag: string | undefined): boolean {
  return flag === "1" || flag === "true";
}
