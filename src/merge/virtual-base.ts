/**
 * After a criss-cross, git merges the common ancestors to make a base. Where they conflict, this stands for the result:
 * a base that held one ancestor's value would pass off a side's choice of that value as no edit at all.
 */
export const CONFLICTED_BASE = Buffer.from("zipdoc: the common ancestors of this document conflict\0");
