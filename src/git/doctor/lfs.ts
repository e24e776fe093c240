import { statOf } from "../../folder/disk.ts";
import { withFile } from "../../support/files.ts";
import { listDocuments } from "../index-entries.ts";
import { hasLfs, LFS_MISSING } from "../lfs/objects.ts";
import { parsePointer } from "../lfs/pointer.ts";
import { PUSH_HOOK_FAULT, pushesUpload } from "../lfs/push-hook.ts";
import type { Repository } from "../repository.ts";
import { lfsDocumentsWithoutDrivers, shareWithLfs } from "../setup/lfs-rules.ts";
import { listTracked } from "../setup/tracking.ts";
import { type Check, type Defect, firstAndOthers } from "./check.ts";

export const lfsHasOurDrivers: Check = {
  title: "no document is diffed or merged as a Git LFS pointer",
  run(repository) {
    const paths = lfsDocumentsWithoutDrivers(repository);
    if (paths.length === 0) return [];
    return [
      {
        problem: `${firstAndOthers(paths)}: Git LFS's attribute line makes git diff and merge the pointer`,
        remedy: 'keep filter=lfs, and give these files "diff=zipdoc merge=zipdoc"',
        fix: () => shareWithLfs(repository),
      },
    ];
  },
};

export const lfsWorks: Check = {
  title: "git-lfs is ready for the documents that need it",
  async run(repository) {
    const pointers = await pointersInWorkTree(repository);
    if (pointers.length === 0 && !routesBySize(repository)) return [];
    if (!hasLfs(repository)) return [{ problem: LFS_MISSING, remedy: "install it; see https://git-lfs.com" }];
    const faults: Defect[] = [];
    if (!pushesUpload(repository))
      faults.push({ ...PUSH_HOOK_FAULT, fix: () => repository.attempt(["lfs", "update"]) });
    if (pointers.length) {
      const problem = `${firstAndOthers(pointers)}: the work file is only a Git LFS pointer`;
      faults.push({ problem, remedy: 'run "zipdoc install", which downloads the documents' });
    }
    return faults;
  },
};

function routesBySize(repository: Repository): boolean {
  return listTracked(repository).some(({ settings }) =>
    settings.some((word) => word.startsWith("zipdoc-lfs=")),
  );
}

async function pointersInWorkTree(repository: Repository): Promise<string[]> {
  const paths: string[] = [];
  for (const { path } of listDocuments(repository)) {
    const location = repository.absolute(path);
    if (!statOf(location)?.isFile()) continue;
    if (await withFile(location, parsePointer)) paths.push(path);
  }
  return paths;
}
