// devalue does the nesting, the dates and the escaping. The codecs tell it about our classes.
import { parse, stringify } from "devalue";
import { type Calendar, transport } from "./model.js";

const entries = Object.entries(transport);
const reducers = Object.fromEntries(entries.map(([name, { encode }]) => [name, encode]));
const revivers = Object.fromEntries(entries.map(([name, { decode }]) => [name, decode]));

export function toText(calendar: Calendar): string {
  return stringify(calendar, reducers);
}

export function fromText(text: string): Calendar {
  return parse(text, revivers) as Calendar;
}
