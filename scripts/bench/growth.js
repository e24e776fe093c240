// Redraws docs/images/growth.svg.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Scratch, withZipdoc } from "../scratch.js";
import { histories, kib, report } from "./support.js";

const STEP = 5;
const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [720, 340, 80, 520, 40, 290];
const { name, file, versions } = histories().find((history) => history.name.startsWith("xlsx"));

function withTidy(scratch) {
  withZipdoc(scratch);
  scratch.zipdoc("track", "--tidy", "all", file);
}

const series = [
  { label: "plain git", colour: "#767676", setUp: undefined },
  { label: "zipdoc", colour: "#1565c0", setUp: withZipdoc },
  { label: "with --tidy all", colour: "#2e7d32", setUp: withTidy },
].map(({ setUp, ...style }) => {
  const scratch = Scratch.repository(setUp);
  const points = [];
  for (let count = 1; count <= versions.length; count += STEP) {
    scratch.commitVersions(file, versions.slice(points.at(-1)?.count ?? 0, count));
    points.push({ count, size: scratch.packedSize() });
  }
  report(
    `${name}, ${style.label}, KiB`,
    points.at(-1).size / 1024,
    undefined,
    `after ${points.at(-1).count} versions`,
  );
  return { ...style, points };
});
writeFileSync(join(import.meta.dirname, "..", "..", "docs", "images", "growth.svg"), chart());

function chart() {
  const { count: lastCount, size: largest } = series[0].points.at(-1);
  const x = (count) => Math.round(LEFT + ((RIGHT - LEFT) * count) / lastCount);
  const y = (size) => Math.round(BOTTOM - ((BOTTOM - TOP) * size) / largest);
  const text = (left, top, content, more = "") => `<text x="${left}" y="${top}" ${more}>${content}</text>`;
  const ticks = (limit, step) =>
    Array.from({ length: Math.floor(limit / step) + 1 }, (_, index) => index * step);
  const shapes = [
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    text(LEFT, 22, "Packed size of a real workbook's history", 'font-weight="bold"'),
    ...ticks(largest, 400 * 1024).flatMap((size) => [
      `<path d="M${LEFT} ${y(size)}H${RIGHT}" stroke="#ddd"/>`,
      text(LEFT - 8, y(size) + 4, kib(size), 'text-anchor="end"'),
    ]),
    ...ticks(lastCount, 10).map((count) => text(x(count), BOTTOM + 18, count, 'text-anchor="middle"')),
    text((LEFT + RIGHT) / 2, BOTTOM + 38, "versions", 'text-anchor="middle"'),
    ...series.flatMap(({ label, colour, points }) => [
      `<polyline fill="none" stroke="${colour}" stroke-width="2.5" points="${points.map(({ count, size }) => `${x(count)},${y(size)}`).join(" ")}"/>`,
      text(RIGHT + 8, y(points.at(-1).size) + 4, `${label}: ${kib(points.at(-1).size)}`, `fill="${colour}"`),
    ]),
  ];
  const frame = `xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13"`;
  return `<svg ${frame}>\n<title>Repository growth</title>\n${shapes.join("\n")}\n</svg>\n`;
}
