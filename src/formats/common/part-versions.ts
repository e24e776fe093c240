import { mapThree, type Side, type Three, winnerOf } from "../../align/three.ts";
import type { Package } from "../../flow/package.ts";
import { cached } from "../../support/collections.ts";
import { digestOf } from "../../support/digest.ts";
import { looksLikeXml } from "../../xml/encoding.ts";
import type { Part } from "../../zip/archive.ts";
import { partSection } from "../plain/listing.ts";
import { type ZipKind, zipKindOf } from "../plain/zip-kinds.ts";
import { opaqueKey } from "./parts-by-name.ts";

type Keys = Three<string | undefined>;

/** The entries of three versions of a zip, compared by name without their save noise. */
export class PartVersions {
  readonly kind: ZipKind;
  /** Ours in their order, then those that only theirs has, then those that both deleted. */
  readonly names: readonly string[];
  readonly #byName: Three<ReadonlyMap<string, Part>>;
  readonly #keys = new Map<string, Keys>();

  constructor(readonly packs: Three<Package>) {
    this.kind = zipKindOf(packs.ours);
    this.#byName = mapThree(packs, ({ archive }) => new Map(archive.parts.map((part) => [part.name, part])));
    const { base, ours, theirs } = this.#byName;
    this.names = [...new Set([...ours.keys(), ...theirs.keys(), ...base.keys()])];
  }

  partsNamed(name: string): Three<Part | undefined> {
    return mapThree(this.#byName, (parts) => parts.get(name));
  }

  /** In an archive of files, an empty folder is content. In an application's own zip, none is. */
  isNoise(name: string): boolean {
    const { noiseParts } = this.kind;
    return noiseParts !== undefined && (name.endsWith("/") || noiseParts.test(name));
  }

  keysOf(name: string): Keys {
    return cached(this.#keys, name, () =>
      mapThree(this.partsNamed(name), (part) => part && this.#keyOf(part)),
    );
  }

  isChanged(name: string, side: Side): boolean {
    const keys = this.keysOf(name);
    return keys[side] !== keys.base;
  }

  /** Whether the other side has no edit that this one lacks. */
  hasEveryEdit(side: Side): boolean {
    return this.names.every((name) => {
      if (this.isNoise(name)) return true;
      const keys = this.keysOf(name);
      return keys.ours === keys.theirs || winnerOf(keys) === side;
    });
  }

  #keyOf(part: Part): string {
    if (!this.kind.noiseElements) return opaqueKey(part) + part.comment;
    // An application's own zip has the modes of whichever system saved it.
    if (!looksLikeXml(part.data)) return opaqueKey({ ...part, kind: "file" }) + part.comment;
    const { blocks, digest } = partSection(part, this.kind);
    return digestOf(digest + blocks.map((block) => block.text + block.digest).join("\n"));
  }
}
