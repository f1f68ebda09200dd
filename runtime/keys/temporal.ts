// Temporal values as keys. Only their public members are used, so a polyfill's values equal native ones.
import { shared } from "../utils/shared.js";
import { tagOf } from "./describe.js";

interface Temporal {
  readonly epochNanoseconds?: bigint;
  readonly calendarId?: string;
  readonly timeZoneId?: string;
  equals(other: unknown): boolean;
  withTimeZone(zone: string): Temporal;
  toString(options: object): string;
}

const IN_FULL = { calendarName: "always", fractionalSecondDigits: 9 };

/** Maps each name of a time zone to the first name seen that `equals` treats as the same zone. */
const zones = shared("zones", new Map<string, string>());

/**
 * Returns an array that is equal whenever the values' `equals` says so, and that sorts by time, zone and
 * calendar.
 */
export function temporalKey(value: unknown): unknown[] {
  const temporal = value as Temporal;
  const type = tagOf(value);
  const { epochNanoseconds } = temporal;
  if (epochNanoseconds !== undefined) return [type, epochNanoseconds, zoneOf(temporal), temporal.calendarId];
  // The ISO text sorts by time, except for its leading year or hour, which may have a sign and more digits.
  const text = temporal.toString(IN_FULL);
  return [type, parseInt(text), text];
}

function zoneOf(zoned: Temporal): string | undefined {
  const name = zoned.timeZoneId;
  if (name !== undefined && !zones.has(name)) {
    zones.set(name, [...zones.values()].find((zone) => zoned.withTimeZone(zone).equals(zoned)) ?? name);
  }
  return name && zones.get(name);
}
