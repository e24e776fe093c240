import { formatHeaded, type Headed, headerValues, readHeaded } from "./headed.ts";
import type { SurveyedCommit } from "./survey.ts";
import type { Objects, TreeRewriter } from "./tree-rewriter.ts";

const SIGNATURE_HEADER = /^gpgsig(-sha256)? /;
/** The last armoured block of a tag's message: OpenPGP, SSH or X.509. */
const TAG_SIGNATURE =
  /^(.*\n)-----BEGIN (?:PGP SIGNATURE|PGP MESSAGE|SSH SIGNATURE|SIGNED MESSAGE)-----\n.*-----\n?$/s;

/** Rewrites commits and tags. All but their links and signatures keeps its bytes. */
export class HistoryRewriter {
  /** New ids by old, for every commit. */
  readonly commits = new Map<string, string>();
  /** What each dropped signature signed, such as "tag v1.0". */
  readonly droppedSignatures: string[] = [];
  readonly #objects: Objects;
  readonly #tags = new Map<string, string>();
  /** Commits from the first document on. Those before it need no attributes, and keep their ids. */
  readonly #needingAttributes = new Set<string>();

  constructor(objects: Objects) {
    this.#objects = objects;
  }

  /** Its parents must have been rewritten. */
  async rewriteCommit({ id, tree, parents }: SurveyedCommit, trees: TreeRewriter): Promise<void> {
    this.commits.set(id, id);
    const inherits = parents.some((parent) => this.#needingAttributes.has(parent));
    if (!inherits && !(await trees.holdsDocuments(tree))) return;
    this.#needingAttributes.add(id);
    const newTree = await trees.rewrite(tree);
    if (newTree === tree && !parents.some((parent) => this.#hasMoved(parent))) return;

    const commit = await readHeaded(this.#objects.reader, id);
    const headers = commit.headers.flatMap((header) => {
      if (header === `tree ${tree}`) return `tree ${newTree}`;
      const [, parent] = /^parent (\w+)$/.exec(header) ?? [];
      if (parent) return `parent ${this.commits.get(parent) ?? parent}`;
      const [, merged] = /^mergetag object (\w+)/.exec(header) ?? [];
      if (!merged || !this.#hasMoved(merged)) return header;
      this.droppedSignatures.push(`the tag merged in commit ${id}`);
      return [];
    });
    this.commits.set(id, this.#writeUnsigned("commit", `commit ${id}`, commit, { ...commit, headers }));
  }

  /** The new id of whatever a ref points to. Commits must have been rewritten. */
  async rewriteTarget(id: string): Promise<string> {
    const known = this.commits.get(id) ?? this.#tags.get(id);
    if (known) return known;
    if ((await this.#objects.reader.read(id)).type !== "tag") return id;
    const tag = await readHeaded(this.#objects.reader, id);
    const [target = ""] = headerValues(tag, "object");
    const newTarget = await this.rewriteTarget(target);
    if (newTarget === target) return id;

    const name = Buffer.from(headerValues(tag, "tag").join(), "latin1");
    const newId = this.#writeUnsigned("tag", `tag ${name}`, tag, {
      headers: tag.headers.map((header) => (header === `object ${target}` ? `object ${newTarget}` : header)),
      rest: tag.rest.replace(TAG_SIGNATURE, "$1"),
    });
    this.#tags.set(id, newId);
    return newId;
  }

  #hasMoved(commit: string): boolean {
    return (this.commits.get(commit) ?? commit) !== commit;
  }

  #writeUnsigned(type: "commit" | "tag", label: string, original: Headed, { headers, rest }: Headed): string {
    const unsigned = headers.filter((header) => !SIGNATURE_HEADER.test(header));
    if (unsigned.length < headers.length || rest !== original.rest) this.droppedSignatures.push(label);
    return this.#objects.writer.write(type, formatHeaded({ headers: unsigned, rest }));
  }
}
