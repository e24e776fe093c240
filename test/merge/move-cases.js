// In the notation of text-cases.js. Each case runs with the sides either way round.
const SPRING = "# Spring / Prune the apples / Sow the beans";
const SUMMER = "# Summer / Water the roses / Pick the plums / Mow the lawn";
const YEAR = `${SPRING} / ${SUMMER}`;
const SWAPPED = `${SUMMER} / ${SPRING}`;
const LONG = "We dig the beds early. The seeds go in during March and need cover.";
const SPLIT = LONG.replace(". ", ". / ");

/** A name, the base, one side, the other, and the result. If the order of the sides matters, also the result the other way. */
// biome-ignore format: one version a line
export const FOLLOWED = [
  ["an edit follows a moved section", YEAR, SWAPPED,
    YEAR.replace("beans", "peas"),
    SWAPPED.replace("beans", "peas")],
  ["a deletion follows a moved section", YEAR, SWAPPED,
    YEAR.replace(" / Prune the apples", ""),
    SWAPPED.replace(" / Prune the apples", "")],
  ["a last paragraph follows its section", YEAR, SWAPPED,
    `${SPRING} / Weed them / ${SUMMER} / Rest at last`,
    `${SUMMER} / Rest at last / ${SPRING} / Weed them`],
  ["a moved and edited paragraph takes another edit", YEAR,
    `# Spring / Sow the beans / ${SUMMER} / Prune the old apples`,
    YEAR.replace("Prune", "Cut"),
    `# Spring / Sow the beans / ${SUMMER} / Cut the old apples`],
  ["a paragraph that is moved into a section goes along with it", `${YEAR} / # Autumn / Rake leaves / Store pears / Burn twigs / Oil tools`,
    `${SWAPPED} / # Autumn / Rake leaves / Store pears / Burn twigs / Oil tools`,
    `${YEAR.replace("Sow", "Oil tools / Sow")} / # Autumn / Rake leaves / Store pears / Burn twigs`,
    `${SWAPPED.replace("Sow", "Oil tools / Sow")} / # Autumn / Rake leaves / Store pears / Burn twigs`],
  ["an edit follows a split", LONG, SPLIT,
    LONG.replace("March", "April").replace("dig", "rake"),
    SPLIT.replace("March", "April").replace("dig", "rake")],
  ["an edit follows a join", SPLIT, LONG,
    SPLIT.replace("March", "April").replace("dig", "rake"),
    LONG.replace("March", "April").replace("dig", "rake")],
  ["an edit and a new last row follow sorted rows", "Crop|Rows ; Peas|3 ; Beans|5 ; Kale|7",
    "Crop|Rows ; Beans|5 ; Kale|7 ; Peas|3",
    "Crop|Rows ; Peas|4 ; Beans|5 ; Kale|7 ; Leeks|9",
    "Crop|Rows ; Beans|5 ; Kale|7 ; Peas|4 ; Leeks|9"],
  ["an edit and a new row follow swapped columns", "Crop|Rows ; Beans|five ; Kale|two",
    "Rows|Crop ; five|Beans ; two|Kale",
    "Crop|Rows ; Beans|six ; Peas|three ; Kale|two",
    "Rows|Crop ; six|Beans ; three|Peas ; two|Kale"],
  ["a new row gets a cell in a new column", "a|b ; c|d",
    "a|x|b ; c|y|d",
    "a|b ; c|d ; e|f",
    "a|x|b ; c|y|d ; e||f"],
  ["rows added at one place are both kept", "Crop|Rows ; Beans|5",
    "Crop|Rows ; Beans|5 ; Peas|3",
    "Crop|Rows ; Beans|5 ; Kale|7",
    "Crop|Rows ; Beans|5 ; Peas|3 ; Kale|7",
    "Crop|Rows ; Beans|5 ; Kale|7 ; Peas|3"],
];

/** A name, the base, one side and the other. */
// biome-ignore format: one version a line
export const DISPUTED = [
  ["a paragraph added to a deleted section", YEAR, SUMMER, `${SPRING} / Weed them / ${SUMMER}`],
  ["one paragraph moved to two places", YEAR,
    `# Spring / Sow the beans / ${SUMMER} / Prune the apples`,
    `# Spring / Sow the beans / ${SUMMER.replace("Mow", "Prune the apples / Mow")}`],
  ["a new row with a value in a deleted column", "a|b|x ; c|d|y", "a|b ; c|d", "a|b|x ; c|d|y ; e|f|z"],
  ["two versions of one new row", "Crop|Rows ; Beans|5", "Crop|Rows ; Beans|5 ; Peas|3", "Crop|Rows ; Beans|5 ; Peas|4"],
];
