// Books two rooms, saves the calendar to a file, reads it back, and cancels a booking in the copy.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Booking, GuestId, Money, Night, RoomId } from "./model.js";
import { fromText, toText } from "./text.js";

const night = (day: string, room: string): Night => new Night(new Date(day), new RoomId(room));
const calendar = Booking.btreeSet(
  new Booking(night("2027-03-02", "12"), new GuestId("bob")),
  new Booking(night("2027-03-01", "7"), new GuestId("ann")).pay(new Money(9000, "EUR")),
);

const folder = mkdtempSync(join(tmpdir(), "bookings-"));
writeFileSync(join(folder, "calendar.json"), toText(calendar));
const copy = fromText(readFileSync(join(folder, "calendar.json"), "utf8"));
rmSync(folder, { recursive: true });

// `add` would keep the booking that is there, since the two are equal.
copy.replace(copy.get(night("2027-03-01", "7"))!.cancel());
for (const { guest, state } of copy) console.log(`${guest.toString()}: ${state.toString()}`);
