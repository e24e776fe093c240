import { crc32 } from "node:zlib";

/** The build puts this in place of yazl's JavaScript CRC, which takes 40% of the time on a large workbook. */
export const unsigned = crc32;
