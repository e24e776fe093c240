import type { XmlElement } from "../../../xml/tree.ts";
import { WordMeaning } from "../meaning.ts";
import { isAutomaticBookmark } from "./listings.ts";

/** Meaning for comparing versions. It also leaves out the bookmarks and flags that Word sets by itself. */
export class TypedMeaning extends WordMeaning {
  override isNoise(element: XmlElement): boolean {
    return isAutomaticBookmark(element) || super.isNoise(element);
  }

  override attributeOf(element: XmlElement, name: string): string | undefined {
    return name === "w:dirty" ? undefined : super.attributeOf(element, name);
  }
}
