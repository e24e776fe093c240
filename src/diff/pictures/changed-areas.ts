import type { Box, Raster } from "./pages.ts";

/** In pixels. Differences in neighbouring tiles make one area. */
const TILE = 8;
/** Of 255. Less is the noise of compressing a picture again. */
const LEAST_DIFFERENCE = 12;
/** As a share of the page: letters reach a little beyond their line's box. */
const OVERHANG = 0.004;

export const WHOLE_PAGE: Box = { left: 0, top: 0, right: 1, bottom: 1 };

/** Boxes around the pixels that differ, outside the `ignored` boxes. */
export function changedAreas(before: Raster, after: Raster, ignored: readonly Box[]): Box[] {
  const { width, height } = after;
  if (before.width !== width || before.height !== height) return [WHOLE_PAGE];
  if (before.pixels.equals(after.pixels)) return [];
  const masks = ignored.map(widened);
  const columns = Math.ceil(width / TILE);
  const tiles = new Map<number, Box>();
  for (let index = 0; index < after.pixels.length; index++) {
    if (Math.abs((before.pixels[index] ?? 0) - (after.pixels[index] ?? 0)) < LEAST_DIFFERENCE) continue;
    const pixel = Math.floor(index / 3);
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const [column, row] = [Math.floor(x / TILE), Math.floor(y / TILE)];
    if (tiles.has(row * columns + column)) continue;
    const dot = { left: x / width, top: y / height, right: x / width, bottom: y / height };
    if (masks.some((mask) => touches(mask, dot))) continue;
    tiles.set(row * columns + column, {
      left: (column * TILE) / width,
      top: (row * TILE) / height,
      right: ((column + 1) * TILE) / width,
      bottom: ((row + 1) * TILE) / height,
    });
  }
  return gathered([...tiles.values()]);
}

/** Boxes around the given ones, with one for all that lie close together. */
export function gathered(boxes: readonly Box[]): Box[] {
  const areas: Box[] = [];
  for (const box of boxes) {
    let area = widened(box);
    for (let index = areas.length - 1; index >= 0; index--) {
      const other = areas[index] as Box;
      if (!touches(other, area)) continue;
      area = around(area, other);
      areas.splice(index, 1);
      // The larger area may reach one that it missed.
      index = areas.length;
    }
    areas.push(area);
  }
  return areas;
}

function touches(one: Box, other: Box): boolean {
  return (
    one.left <= other.right && other.left <= one.right && one.top <= other.bottom && other.top <= one.bottom
  );
}

function around(one: Box, other: Box): Box {
  return {
    left: Math.min(one.left, other.left),
    top: Math.min(one.top, other.top),
    right: Math.max(one.right, other.right),
    bottom: Math.max(one.bottom, other.bottom),
  };
}

function widened({ left, top, right, bottom }: Box): Box {
  return {
    left: Math.max(left - OVERHANG, 0),
    top: Math.max(top - OVERHANG, 0),
    right: Math.min(right + OVERHANG, 1),
    bottom: Math.min(bottom + OVERHANG, 1),
  };
}
