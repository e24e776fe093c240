import { expect, it } from "vitest";
import { toA1 } from "../../src/formats/ods/formula.ts";
import { columnName, columnNumber } from "../../src/sheet/address.ts";
import { copyFormula } from "../../src/sheet/references.ts";

it.each([
  [1, "A"],
  [26, "Z"],
  [27, "AA"],
  [702, "ZZ"],
  [16384, "XFD"],
])("calls column %i %s", (number, name) => {
  expect([columnName(number), columnNumber(name)]).toEqual([name, number]);
});

it.each([
  ["A1+$A1+A$1+$A$1", "B2+$A2+B$1+$A$1"],
  ["SUM(A1:B2,C:D,3:4,$C:$C)", "SUM(B2:C3,D:E,4:5,$C:$C)"],
  ["'Q1 ''A1'''!A1+Q1.x!A1+[1]Data!A1+Jan:Dec!A1", "'Q1 ''A1'''!B2+Q1.x!B2+[1]Data!B2+Jan:Dec!B2"],
  ['"A1 ""B2"""&A1', '"A1 ""B2"""&B2'],
  ["T1[[#This Row],[Q1]]+Sales[A1]+A1", "T1[[#This Row],[Q1]]+Sales[A1]+B2"],
  ["LOG10(A1)+1E5+2.5E3+TAX_A1+ZZZ1+Größe1+A1b", "LOG10(B2)+1E5+2.5E3+TAX_A1+ZZZ1+Größe1+A1b"],
  ["A1:INDEX(B1,1)+A1#", "B2:INDEX(C2,1)+B2#"],
])("moves only the relative references in %s", (formula, copied) => {
  expect(copyFormula(formula, 1, 1)).toBe(copied);
});

it.each([
  ["of:=SUM([.A1:.$B$2])", "SUM(A1:$B$2)"],
  ["of:=[$'My data'.A1:.A3]+[$Data.B2:$Data.B3]", "'My data'!A1:A3+Data!B2:B3"],
  ['of:="[.A1]"&[.A:.A]&[.1:.2]', '"[.A1]"&A:A&1:2'],
])("writes %s in A1 notation", (formula, expected) => expect(toA1(formula)).toBe(expected));
