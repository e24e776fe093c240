import { describe, expect, test } from "vitest";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";
import { rowsOf, table } from "../support/workbooks.js";

/** As in `rowsOf`, but `=A1+1→3` is a formula with its stored result, and `_` a space in it. */
function calculated(text, { names, after, links, parts } = {}) {
  const withResult = (cell) => {
    const [, formula, value] = /^=(.*)→(.*)/.exec(cell) ?? [];
    return formula ? { formula: formula.replace("_", " "), value: Number(value) } : cell;
  };
  const rows = rowsOf(text).map((row) => row.map(withResult));
  return xlsx({ S: { rows, after, links } }, { names, parts });
}

/** By cell. */
function resultsIn(bytes) {
  const cells = partsOf(bytes)["xl/worksheets/sheet1.xml"].matchAll(
    /<c r="(\w+)"[^>]*><f>[^<]*<\/f>(?:<v>([^<]*))?/g,
  );
  return Object.fromEntries(
    Array.from(cells, ([, address, value]) => [address, value ? Number(value) : null]),
  );
}

const BOTH = { names: { Both: "S!$A$1:$B$1" } };
const chain = (first, second, result) =>
  [`${first} ${second}`, `=MAX(A1:B1)→${result}`]
    .concat(Array.from({ length: 20 }, (_, index) => `=A${index + 2}→${result}`))
    .join("; ");

/** Base, ours, theirs, the stored results after the merge, and what else the workbooks have. */
const CASES = {
  "a limit that only both edits together exceed": [
    "4 4 =IF(A1+B1>10,1,0)→0",
    "6 4 =IF(A1+B1>10,1,0)→0",
    "4 6 =IF(A1+B1>10,1,0)→0",
    { C1: null },
  ],
  "formulas that one edit each reaches": [
    "a 1 =B1*2→2; b 2 =B2*2→4; c 3 =B3*2→6",
    "a 5 =B1*2→10; b 2 =B2*2→4; c 3 =B3*2→6",
    "a 1 =B1*2→2; b 7 =B2*2→14; c 3 =B3*2→6",
    { C1: 10, C2: 14, C3: 6 },
  ],
  "a name in a row that no one touched": [
    "4 4; 1 =A2*MIN(Both)→4",
    "6 4; 1 =A2*MIN(Both)→4",
    "4 6; 1 =A2*MIN(Both)→4",
    { B2: null },
    BOTH,
  ],
  "a formula that reads another row, below a fill that reads its own": [
    "4 4 =MIN(A1:B1)→4; 1 2 =MIN(A2:B2)→1; 3 5 =MIN(A1:B1)→4",
    "6 4 =MIN(A1:B1)→4; 1 2 =MIN(A2:B2)→1; 3 5 =MIN(A1:B1)→4",
    "4 6 =MIN(A1:B1)→4; 1 2 =MIN(A2:B2)→1; 3 5 =MIN(A1:B1)→4",
    { C1: null, C2: 1, C3: null },
  ],
  "a name": ["4 4 =MIN(Both)→4", "6 4 =MIN(Both)→4", "4 6 =MIN(Both)→4", { C1: null }, BOTH],
  "an indirect reference": [
    'x 1 =INDIRECT("B"&B1)→1; y 1; z 1',
    'x 2 =INDIRECT("B"&B1)→1; y 1; z 1',
    'x 1 =INDIRECT("B"&B1)→1; y 9; z 1',
    { C1: null },
  ],
  "a SUMIF that adds up more cells than it names": [
    "1 1 =SUMIF(A1:A3,1,B1:B2)→2; 1 1; 0 0",
    "1 1 =SUMIF(A1:A3,1,B1:B2)→2; 1 1; 1 0",
    "1 1 =SUMIF(A1:A3,1,B1:B2)→2; 1 1; 0 5",
    { C1: null },
  ],
  "a long chain": [chain(9, 9, 9), chain(1, 9, 9), chain(9, 1, 9), { A2: null, A22: null }],
  "a new formula behind one whose result stayed": [
    "1 =SIGN(A1)→1",
    "5 =SIGN(A1)→1",
    "1 =SIGN(A1)→1 =B1*3→3",
    { B1: 1, C1: 3 },
  ],
  "a row deleted in a range": [
    "a 1; b 1; c 5; d 9; min =MIN(B1:B4)→1",
    "a 1; c 5; d 9; min =MIN(B1:B3)→1",
    "a 7; b 1; c 5; d 9; min =MIN(B1:B4)→1",
    { B4: null },
  ],
  "the last row of a whole column deleted": [
    "a 1 =MIN(B:B)→1; b 5; c 6; d 1",
    "a 1 =MIN(B:B)→1; b 5; c 6",
    "a 7 =MIN(B:B)→1; b 5; c 6; d 1",
    { C1: null },
  ],
  "a row inserted above": [
    "a 1 =B1*2→2; b 2 =ROW()*B2→4",
    "Title; a 1 =B2*2→2; b 2 =ROW()*B3→6",
    "a 5 =B1*2→10; b 3 =ROW()*B2→6",
    { C2: 10, C3: null },
  ],
  "a table": [
    "Item Cost Twice =MIN(Costs[Cost])→1; a 1 =Costs[[#This_Row],[Cost]]*2→2; b 1 =Costs[[#This_Row],[Cost]]*2→2",
    "Item Cost Twice =MIN(Costs[Cost])→1; a 4 =Costs[[#This_Row],[Cost]]*2→8; b 1 =Costs[[#This_Row],[Cost]]*2→2",
    "Item Cost Twice =MIN(Costs[Cost])→1; a 1 =Costs[[#This_Row],[Cost]]*2→2; b 3 =Costs[[#This_Row],[Cost]]*2→6",
    { D1: null, C2: 8, C3: 6 },
    table("A1:C3", "Item Cost Twice"),
  ],
};

describe.each([false, true])("with the sides swapped: %s", (isSwapped) => {
  test.each(Object.entries(CASES))(
    "keeps only the right results with %s",
    async (_, [base, ours, theirs, expected, extras]) => {
      const versions = isSwapped ? [base, theirs, ours] : [base, ours, theirs];
      const { bytes, conflicts, notices } = await merged(...versions.map((text) => calculated(text, extras)));
      const results = resultsIn(bytes);
      const dropped = Object.values(results).filter((value) => value === null).length;
      expect(conflicts).toEqual([]);
      expect(results).toMatchObject(expected);
      expect(notices).toEqual(
        dropped ? [expect.stringMatching(`^${dropped} formula.*Opening and saving`)] : [],
      );
    },
  );
});
