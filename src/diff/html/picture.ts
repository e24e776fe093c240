import { describeImage } from "../../formats/common/image.ts";
import { formatSize, MIB } from "../../support/sizes.ts";
import { element, type Markup } from "./markup.ts";

const LARGEST_PICTURE = 8 * MIB;
/** What browsers draw. An SVG inside `img` can neither run a script nor load anything. */
const MEDIA_TYPES = new Map(
  Object.entries({ png: "png", jpg: "jpeg", gif: "gif", webp: "webp", bmp: "bmp", svg: "svg+xml" }),
);

export function picture(data: Buffer): Markup {
  const mediaType = MEDIA_TYPES.get(describeImage(data)?.split(" ")[0] ?? "");
  if (!mediaType || data.length > LARGEST_PICTURE)
    return element("div.placeholder", `A picture that cannot be shown here (${formatSize(data.length)})`);
  return element("img", "", {
    alt: "Picture",
    src: `data:image/${mediaType};base64,${data.toString("base64")}`,
  });
}
