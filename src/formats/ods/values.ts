// ODF stores a value in an attribute for its `office:value-type`, with dates and durations as in ISO 8601.
import { numberContent } from "../workbook/grid.ts";

const DAY_IN_SECONDS = 86_400;
/** The days from 30 December 1899, where spreadsheets start to count, to 1970. */
const UNIX_EPOCH = 25_569;
const DATE = /^(\d{4}-\d\d-\d\d)(?:T(\d\d):(\d\d):([\d.]+))?$/;
const DURATION = /^(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;

/**
 * A stored value as the model spells it, or undefined for text. A date or a time is a number, since it turns into one
 * with its cell's format.
 */
export function typedValueOf(attributes: Readonly<Record<string, string>>): string | undefined {
  const {
    "office:value": number,
    "office:date-value": date,
    "office:time-value": time,
    "office:boolean-value": truth,
  } = attributes;
  if (number !== undefined) return spelled(Number(number), number);
  if (date !== undefined) return spelled(daysOfDate(date), date);
  if (time !== undefined) return spelled(daysOfDuration(time), time);
  if (truth !== undefined) return truth === "true" || truth === "1" ? "TRUE" : "FALSE";
  return undefined;
}

function spelled(number: number, stored: string): string {
  return Number.isFinite(number) ? numberContent(number) : `'${stored}\0unreadable`;
}

function daysOfDate(date: string): number {
  const [, day = "", ...time] = DATE.exec(date) ?? [];
  return Date.parse(day) / 1000 / DAY_IN_SECONDS + UNIX_EPOCH + daysOfTime(time);
}

function daysOfDuration(duration: string): number {
  const [whole, sign, days = "0", ...time] = DURATION.exec(duration) ?? [];
  return whole ? (sign ? -1 : 1) * (Number(days) + daysOfTime(time)) : Number.NaN;
}

function daysOfTime([hours = "0", minutes = "0", seconds = "0"]: readonly (string | undefined)[]): number {
  return (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) / DAY_IN_SECONDS;
}
