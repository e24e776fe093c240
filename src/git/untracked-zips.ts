// Committed documents of kinds that zipdoc does not track by default, such as Power BI, Tableau or Sketch files.
import { words } from "../flow/vocabulary.ts";
import { groupBy } from "../support/collections.ts";
import { withFile } from "../support/files.ts";
import { extensionOf } from "../support/paths.ts";
import { plural, quoteArgument } from "../support/text.ts";
import { startsLikeZip } from "../zip/sniff.ts";
import { withAttributes } from "./attributes.ts";
import { listIndex } from "./index-entries.ts";
import type { Repository } from "./repository.ts";

/** Nobody edits these, and their checksums and signatures depend on the very bytes. */
const ARCHIVES = new Set(
  words(`
    zip zipx cbz jar war ear aar apk aab apks xapk ipa whl egg pyz pex conda nupkg snupkg vsix xpi crx appx appxbundle
    msix msixbundle xap oxt jmod hpi jpi mltbx mlappinstall npz pt pth keras bin dat bak`),
);
/** Looking at a few files of each extension keeps this quick in a large repository. */
const SAMPLE = 3;

/** A sentence for each extension, which ends with the command to run. */
export async function adviceOnUntrackedZips(repository: Repository): Promise<string[]> {
  const isCandidate = (path: string): boolean => /\.\w+$/.test(path) && !ARCHIVES.has(extensionOf(path));
  const files = listIndex(repository).filter(({ path }) => isCandidate(path));
  const unfiltered = withAttributes(repository, files).filter(
    ({ attributes }) => attributes.filter === "unspecified",
  );
  const advice: string[] = [];
  for (const [ending, group] of groupBy(unfiltered, ({ path }) => path.slice(path.lastIndexOf(".")))) {
    const sample = await Promise.all(
      group.slice(0, SAMPLE).map(({ path }) => isZip(repository.absolute(path))),
    );
    if (!sample.every(Boolean)) continue;
    const command = `zipdoc track ${quoteArgument(`*${ending}`)}`;
    advice.push(`zipdoc could also store and diff ${plural(group.length, `${ending} file`)}: ${command}`);
  }
  return advice;
}

async function isZip(path: string): Promise<boolean> {
  try {
    return await withFile(path, startsLikeZip);
  } catch {
    // A sparse checkout lacks files, and advice is no reason to fail.
    return false;
  }
}
