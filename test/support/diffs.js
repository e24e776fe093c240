/** The removed and added lines of a unified diff. */
export function changedLines(diff) {
  return diff.split("\n").filter((line) => /^(?!--- |\+\+\+ )[-+]/.test(line));
}
