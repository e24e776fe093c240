import {
  isComplete,
  mapSides,
  mapThree,
  otherSide,
  SIDES,
  type Side,
  type Sides,
  type Three,
  type Version,
  winnerOf,
} from "../../align/three.ts";
import { cached } from "../../support/collections.ts";
import { parseFragment } from "../../xml/fragment.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Inline } from "../meaning.ts";
import type { MergeProfile, TextProperty } from "./profile.ts";
import { type Wrapper, wrappersFrom } from "./write-inlines.ts";

type Properties = ReadonlyMap<string, TextProperty>;

/** What one side did to the format of some text. */
export interface FormatChange {
  readonly side: Side;
  readonly names: readonly string[];
  /** An inline of that text. */
  readonly sample: Three<Inline>;
}

/**
 * Merges the formats of one paragraph's text, property by property. The other wrappers, such as links and tracked
 * changes, are the text's role, which merges as one value.
 */
export class FormatMerge {
  readonly #properties = new Map<string, Properties | undefined>();
  readonly #blends = new Map<string, Wrapper[]>();

  constructor(
    private readonly profile: MergeProfile,
    private readonly paragraph: XmlElement,
  ) {}

  isFormat(wrapper: XmlElement): boolean {
    const { formats, meanings } = this.profile;
    return formats?.isFormat(wrapper) ?? meanings.ours.vocabulary.optional.has(wrapper.name);
  }

  /** What each side wants that the other excludes, for a person to read. Undefined if the formats merge. */
  clashOf(inlines: Three<Inline>): Sides<string[]> | undefined {
    if (winnerOf(mapThree(inlines, ({ format }) => format))) return undefined;
    const properties = this.#inAllVersions(inlines);
    if (!properties || !this.#roleWinner(inlines))
      return mapSides(() => ["another link, control or tracked change"]);
    const names = namesIn(properties).filter(
      (name) =>
        !winnerOfProperty(properties, name) &&
        !SIDES.some((side) => properties[side].get(name)?.isIncidental),
    );
    if (names.length === 0) return undefined;
    return mapSides((side) =>
      names.map((name) => properties[side].get(name)?.label ?? `not ${properties.base.get(name)?.label}`),
    );
  }

  /** The wrappers of text that all versions have. `winner` has its way where the sides clash. */
  merged(inlines: Three<Inline>, winner: Side): Wrapper[] {
    const side = winnerOf(mapThree(inlines, ({ format }) => format));
    const properties = side ? undefined : this.#inAllVersions(inlines);
    if (!properties) return wrappersFrom(side ?? winner, inlines[side ?? winner].wrappers);
    const fromTheirs = namesIn(properties).filter(
      (name) => (winnerOfProperty(properties, name) ?? winner) === "theirs",
    );
    return this.#blended(inlines, fromTheirs, this.#roleWinner(inlines) ?? winner);
  }

  /** The properties that a side set alike in all of these inlines. */
  commonChange(all: readonly Three<Inline>[], side: Side): FormatChange | undefined {
    const [sample] = all;
    if (!sample || all.some((inlines) => inlines[side].format === inlines.base.format)) return undefined;
    const names = this.#changedNames(sample, side).filter((name) =>
      all.every(
        (inlines) =>
          this.#changedNames(inlines, side).includes(name) &&
          this.#keyOf(inlines[side], side, name) === this.#keyOf(sample[side], side, name),
      ),
    );
    return names.length ? { side, names, sample } : undefined;
  }

  /** The same, if that is all that the side did to them. A link or a tracked change is about the old words. */
  soleChange(all: readonly Three<Inline>[], side: Side): FormatChange | undefined {
    const formattable = all.filter(
      (inlines) => inlines[side].format !== inlines.base.format || this.#propertiesOf(inlines.base, "base"),
    );
    const change = this.commonChange(formattable, side);
    const isAll = formattable.every(
      (inlines) =>
        this.#roleOf(inlines[side], side) === this.#roleOf(inlines.base, "base") &&
        this.#changedNames(inlines, side).length === change?.names.length,
    );
    return isAll ? change : undefined;
  }

  /** Whether the other side gave its inline a value of its own for one of the changed properties. */
  resists(inline: Inline, { side, names, sample }: FormatChange): boolean {
    if (!this.#propertiesOf(inline, otherSide(side))) return false;
    return names.some((name) => {
      const own = this.#keyOf(inline, otherSide(side), name);
      const isChosen =
        own !== this.#keyOf(sample.base, "base", name) && own !== this.#keyOf(sample[side], side, name);
      return isChosen && this.#propertiesOf(inline, otherSide(side))?.get(name)?.isIncidental !== true;
    });
  }

  /** The wrappers of an inline of the other side, with the change made to the properties that it left as they were. */
  changed(inline: Inline, { side, names, sample }: FormatChange): Wrapper[] {
    const writer = otherSide(side);
    const own = this.#propertiesOf(inline, writer);
    const taken = names.filter((name) => own?.get(name)?.key === this.#keyOf(sample.base, "base", name));
    if (!own || taken.length === 0) return wrappersFrom(writer, inline.wrappers);
    const all = [...own.keys(), ...(this.#propertiesOf(sample[side], side)?.keys() ?? [])];
    const fromTheirs = side === "theirs" ? taken : all.filter((name) => !taken.includes(name));
    return this.#blended({ ...sample, [writer]: inline }, fromTheirs, writer);
  }

  /** The wrappers of the side `holder`, with a blend in place of its format. */
  #blended(inlines: Sides<Inline>, fromTheirs: readonly string[], holder: Side): Wrapper[] {
    const blend = cached(
      this.#blends,
      JSON.stringify([inlines.ours.format, inlines.theirs.format, fromTheirs]),
      () => {
        const formats = mapSides((side) =>
          inlines[side].wrappers.filter((wrapper) => this.isFormat(wrapper)),
        );
        const whole = fromTheirs.length ? "theirs" : "ours";
        if (!this.profile.formats) return wrappersFrom(whole, formats[whole]);
        const markup = this.profile.formats.blend(formats, new Set(fromTheirs), this.paragraph);
        return wrappersFrom("ours", parseFragment(markup, this.paragraph).elements());
      },
    );
    const wrappers = wrappersFrom(holder, inlines[holder].wrappers);
    const place = wrappers.findLastIndex(({ element }) => this.isFormat(element));
    if (place < 0) return [...wrappers, ...blend];
    return wrappers.flatMap((wrapper, index) => {
      if (index === place) return blend;
      return this.isFormat(wrapper.element) ? [] : wrapper;
    });
  }

  #changedNames(inlines: Three<Inline>, side: Side): string[] {
    const [before, after] = [
      this.#propertiesOf(inlines.base, "base"),
      this.#propertiesOf(inlines[side], side),
    ];
    if (!before || !after) return [];
    return [...new Set([...before.keys(), ...after.keys()])].filter(
      (name) => before.get(name)?.key !== after.get(name)?.key,
    );
  }

  #roleWinner(inlines: Three<Inline>): Side | undefined {
    return winnerOf(mapThree(inlines, (inline, version) => this.#roleOf(inline, version)));
  }

  #roleOf({ wrappers }: Inline, version: Version): string {
    const roles = wrappers.filter((wrapper) => !this.isFormat(wrapper));
    return roles
      .map((wrapper) => `${wrapper.name}[${this.profile.meanings[version].formatKeyOf(wrapper)}]`)
      .join("");
  }

  #keyOf(inline: Inline, version: Version, name: string): string | undefined {
    return this.#propertiesOf(inline, version)?.get(name)?.key;
  }

  #inAllVersions(inlines: Three<Inline>): Three<Properties> | undefined {
    const properties = mapThree(inlines, (inline, version) => this.#propertiesOf(inline, version));
    return isComplete<Properties>(properties) ? properties : undefined;
  }

  #propertiesOf({ content, wrappers, format }: Inline, version: Version): Properties | undefined {
    const formats = wrappers.filter((wrapper) => this.isFormat(wrapper));
    // An object that stands outside any run, as a bookmark does, must stay there.
    if (typeof content !== "string" && formats.length === 0) return undefined;
    return cached(this.#properties, `${version} ${format}`, () => {
      if (this.profile.formats) return this.profile.formats.propertiesOf(formats, version);
      const key = formats.map((wrapper) => this.profile.meanings[version].formatKeyOf(wrapper)).join();
      return new Map(key ? [["format", { key, label: "formatted" }]] : []);
    });
  }
}

function namesIn(properties: Three<Properties>): string[] {
  return [...new Set(Object.values(properties).flatMap((byName) => [...byName.keys()]))];
}

function winnerOfProperty(properties: Three<Properties>, name: string): Side | undefined {
  return winnerOf(mapThree(properties, (byName) => byName.get(name)?.key));
}
