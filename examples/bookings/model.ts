// A domain model with no hand-written `equals`, `with`, `toString` or `fromJSON`. A server and a client can share it.
import { BTreeSet, codecs, Data, keyedBy } from "keyed-by";

@keyedBy()
export class Money extends Data {
  constructor(
    readonly cents: number,
    readonly currency: string,
  ) {
    super();
    if (!Number.isInteger(cents)) throw new RangeError("Money is counted in whole cents.");
  }

  times(factor: number): Money {
    return this.with({ cents: Math.round(this.cents * factor) });
  }
}

/** It has no decorator, so each kind of id is a family of its own. The brand keeps them apart in types too. */
abstract class Id<Brand> extends Data<"value"> {
  declare protected readonly brand: Brand;

  constructor(readonly value: string) {
    super();
  }
}
@keyedBy("value")
export class RoomId extends Id<"room"> {}
@keyedBy("value")
export class GuestId extends Id<"guest"> {}

@keyedBy()
abstract class State extends Data {}
@keyedBy()
export class Held extends State {
  readonly kind = "held";
}
@keyedBy()
export class Paid extends State {
  readonly kind = "paid";

  constructor(readonly amount: Money) {
    super();
  }
}
@keyedBy()
export class Cancelled extends State {
  readonly kind = "cancelled";

  constructor(readonly refund?: Money) {
    super();
  }
}

/** Bookings sort by day, and then by room. */
@keyedBy()
export class Night extends Data {
  constructor(
    readonly day: Date,
    readonly room: RoomId,
  ) {
    super();
  }
}

/** An entity: it stays the same booking as its state changes. */
@keyedBy("night")
export class Booking extends Data<"night"> {
  constructor(
    readonly night: Night,
    readonly guest: GuestId,
    readonly state: Held | Paid | Cancelled = new Held(),
  ) {
    super();
  }

  pay(amount: Money): Booking {
    return this.with({ state: new Paid(amount) });
  }

  cancel(): Booking {
    const { state } = this;
    return this.with({ state: new Cancelled(state.kind === "paid" ? state.amount.times(0.5) : undefined) });
  }
}

export type Calendar = BTreeSet<Booking>;

export const transport = codecs({ Money, RoomId, GuestId, Held, Paid, Cancelled, Night, Booking, BTreeSet });
