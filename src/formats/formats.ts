// Every kind of zip that has a reader of its own. Each has a folder here, whose format.ts says where to go on. Any
// other zip is shown and merged part by part; see plain/.
import { word } from "./docx/format.ts";
import { epub } from "./epub/format.ts";
import type { Format } from "./format.ts";
import { impress } from "./odp/format.ts";
import { calc } from "./ods/format.ts";
import { writer } from "./odt/format.ts";
import { powerPoint } from "./pptx/format.ts";
import { binaryExcel } from "./xlsb/format.ts";
import { excel } from "./xlsx/format.ts";

/** Tried in order. */
export const FORMATS: readonly Format[] = [word, writer, powerPoint, impress, excel, binaryExcel, calc, epub];
