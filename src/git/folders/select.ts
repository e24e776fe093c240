import { relative, resolve, sep } from "node:path";
import { UserError } from "../../support/errors.ts";
import type { Repository } from "../repository.ts";
import { Ledger } from "./ledger.ts";
import { listPairs, type Pair } from "./pairs.ts";

/** A test for the pairs that the user named: by document, by folder or by a directory above them. */
export function selectPairs(repository: Repository, names: readonly string[]): (pair: Pair) => boolean {
  const pairs = listPairs(repository, new Ledger(repository)).filter(({ isInMode }) => isInMode);
  const selected = names.flatMap((name) => {
    const absolute = resolve(repository.absolute(repository.prefix), name);
    const target = relative(repository.folder, absolute).replaceAll(sep, "/");
    const matches = pairs.filter(
      ({ path, folder }) => ["", path, folder].includes(target) || path.startsWith(`${target}/`),
    );
    if (matches.length === 0) throw new UserError(`${name}: matches no document that is kept as a folder`);
    return matches.map(({ path }) => path);
  });
  const paths = new Set(selected);
  return ({ path }) => paths.has(path);
}
