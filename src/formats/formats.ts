import { epub } from "./epub/format.ts";
import type { Format } from "./format.ts";
import { calc } from "./ods/format.ts";
import { impress } from "./slides/odp/format.ts";
import { powerPoint } from "./slides/pptx/format.ts";
import { word } from "./word/format.ts";
import { writer } from "./writer/format.ts";
import { binaryExcel } from "./xlsb/format.ts";
import { excel } from "./xlsx/format.ts";

/** Tried in order. */
export const FORMATS: readonly Format[] = [word, writer, powerPoint, impress, excel, binaryExcel, calc, epub];
