// Keeps a document's colours readable on the page. All are written "#rrggbb".

/** WCAG's least contrast for ordinary text. */
const LEAST_CONTRAST = 4.5;
const STEPS = 10;

/** The colour itself if it can be read on the background, or else the nearest shade of it that can. */
export function readableOn(background: string, colour: string): string {
  const [back, front] = [channelsOf(background), channelsOf(colour)];
  const end = contrast(back, [0, 0, 0]) > contrast(back, [255, 255, 255]) ? 0 : 255;
  let shade = front;
  for (let step = 1; step <= STEPS && contrast(back, shade) < LEAST_CONTRAST; step++)
    shade = front.map((channel) => Math.round(channel + ((end - channel) * step) / STEPS));
  return `#${Buffer.from(shade).toString("hex")}`;
}

function channelsOf(colour: string): number[] {
  return [...Buffer.from(colour.slice(1), "hex")];
}

function contrast(one: readonly number[], other: readonly number[]): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** As WCAG defines it for sRGB. */
function luminance(channels: readonly number[]): number {
  const [red = 0, green = 0, blue = 0] = channels
    .map((channel) => channel / 255)
    .map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
