import { epub } from "./epub/format.ts";
import type { Format } from "./format.ts";
import { calc } from "./sheet/ods/format.ts";
import { binaryExcel } from "./sheet/xlsb/format.ts";
import { excel } from "./sheet/xlsx/format.ts";
import { impress } from "./slides/odp/format.ts";
import { powerPoint } from "./slides/pptx/format.ts";
import { word } from "./word/format.ts";
import { writer } from "./writer/format.ts";

/** Tried in order. */
export const FORMATS: readonly Format[] = [word, writer, powerPoint, impress, excel, binaryExcel, calc, epub];
