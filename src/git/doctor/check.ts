import { plural } from "../../support/text.ts";
import type { Repository } from "../repository.ts";
import type { Installation } from "../setup/launch-command.ts";

export interface Defect {
  readonly problem: string;
  readonly remedy: string;
  /** A command that the remedy leads up to. It gets a line of its own, as it may hold quotes. */
  readonly command?: string;
  /** Present only where mending is safe: it never stages or discards an edit. */
  readonly fix?: () => void;
}

export function firstAndOthers(paths: readonly string[]): string {
  return `${paths[0]}${paths.length > 1 ? ` and ${plural(paths.length - 1, "other")}` : ""}`;
}

export interface Check {
  /** What holds when the check finds nothing. */
  readonly title: string;
  /** Whether later checks mean nothing while this one fails. */
  readonly isPrerequisite?: boolean;
  run(repository: Repository, installation: Installation): Defect[] | Promise<Defect[]>;
}
