// Makes the README's picture of `zipdoc diff --html`. Run `npm run build` first.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./chromium.js";
import { docx } from "./samples/docx.js";
import { xlsx } from "./samples/xlsx.js";
import { Scratch, withZipdoc } from "./scratch.js";

const proposal = (...middle) =>
  docx([
    "# Library roof",
    "The roof was last repaired in 1998.",
    "Rain now reaches the reading room.",
    "# Schedule",
    ...middle,
    "The council meets on the first Monday of each month.",
    "Questions go to the clerk.",
    "Minutes are kept at the front desk.",
  ]);

function budget(items) {
  const heads = ["Item", "Supplier", "Quantity", "Unit price", "Cost"].map((value) => ({
    value,
    bold: true,
  }));
  const money = (value) => ({ value, format: "$#,##0" });
  const rows = items.map(([item, supplier, quantity, price], index) => [
    item,
    supplier,
    quantity,
    money(price),
    { ...money(quantity * price), formula: `C${index + 2}*D${index + 2}` },
  ]);
  return xlsx({ Budget: [heads, ...rows] });
}

const scratch = Scratch.repository(withZipdoc);
scratch.write(
  "proposal.docx",
  proposal(
    "Work starts in **March** and takes about six weeks.",
    "The library stays open, but the east entrance is closed.",
  ),
);
scratch.commitVersions("budget.xlsx", [
  budget([
    ["Slates", "Penrhyn & Sons", 1200, 4],
    ["Gutters", "Northside Metal", 10, 85],
    ["Labour", "Okafor Roofing", 30, 420],
  ]),
]);
scratch.write(
  "proposal.docx",
  proposal(
    "Work starts in **April** and takes about eight weeks.",
    "The library stays open, but the east entrance is closed.",
    "Scaffolding goes up a week earlier.",
  ),
);
scratch.write(
  "budget.xlsx",
  budget([
    ["Slates", "Penrhyn & Sons", 1200, 4],
    ["Scaffolding", "Upright Hire", 8, 300],
    ["Gutters", "Northside Metal", 12, 85],
    ["Labour", "Okafor Roofing", 30, 420],
  ]),
);
scratch.zipdoc("diff", "--html", "changes.html");

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1300, height: 300 } });
await page.goto(pathToFileURL(scratch.path("changes.html")).href);
// The two files stand side by side, so that the picture fits the README's first screen.
await page.evaluate(() => {
  const main = document.querySelector("main");
  main.replaceChildren(...main.querySelectorAll("article"));
  main.style = "display: grid; grid-template-columns: 5fr 6fr; gap: 16px; padding: 0 16px; max-width: none";
  document.querySelector("header").remove();
});
await page
  .locator("main")
  .screenshot({ path: join(import.meta.dirname, "..", "docs", "images", "diff.png") });
await browser.close();
