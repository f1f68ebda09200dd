// `with` of a `Data` class, against one that is written by hand for each class.
import { Data, keyedBy } from "keyed-by";
import type { Contest } from "./turns.js";

@keyedBy()
class Money extends Data {
  constructor(
    readonly cents: number,
    readonly currency: string,
  ) {
    super();
  }
}
@keyedBy()
class Line extends Data {
  constructor(
    readonly sku: string,
    readonly quantity: number,
    readonly price: Money,
  ) {
    super();
  }
}
@keyedBy()
class Order extends Data {
  constructor(
    readonly id: number,
    readonly guest: string,
    readonly line: Line,
    readonly note: string,
    readonly version: number,
  ) {
    super();
  }
}

class MoneyByHand {
  constructor(
    readonly cents: number,
    readonly currency: string,
  ) {}

  with({ cents = this.cents, currency = this.currency }: Partial<MoneyByHand>): MoneyByHand {
    return new MoneyByHand(cents, currency);
  }
}
class LineByHand {
  constructor(
    readonly sku: string,
    readonly quantity: number,
    readonly price: MoneyByHand,
  ) {}

  with({ sku = this.sku, quantity = this.quantity, price = this.price }: Partial<LineByHand>): LineByHand {
    return new LineByHand(sku, quantity, price);
  }
}
class OrderByHand {
  constructor(
    readonly id: number,
    readonly guest: string,
    readonly line: LineByHand,
    readonly note: string,
    readonly version: number,
  ) {}

  with({
    id = this.id,
    guest = this.guest,
    line = this.line,
    note = this.note,
    version = this.version,
  }: Partial<OrderByHand>): OrderByHand {
    return new OrderByHand(id, guest, line, note, version);
  }
}

/** Each of 1,000 orders gets a new price ten times, which copies three objects. The copies are kept, as state is. */
export function copies(): Contest {
  const ids = Array.from({ length: 1000 }, (_, id) => id);
  const ours = ids.map((id) => new Order(id, "ann", new Line("tea", 1, new Money(id, "EUR")), "", 0));
  const theirs = ids.map(
    (id) => new OrderByHand(id, "ann", new LineByHand("tea", 1, new MoneyByHand(id, "EUR")), "", 0),
  );
  return {
    ours() {
      let orders = ours;
      for (let round = 0; round < 10; round++) {
        orders = orders.map((order) => {
          const { line, version } = order;
          return order.with({
            line: line.with({ price: line.price.with({ cents: round }) }),
            version: version + 1,
          });
        });
      }
      return orders.reduce((sum, { line, version }) => sum + line.price.cents + version, 0);
    },
    "`with` by hand"() {
      let orders = theirs;
      for (let round = 0; round < 10; round++) {
        orders = orders.map((order) => {
          const { line, version } = order;
          return order.with({
            line: line.with({ price: line.price.with({ cents: round }) }),
            version: version + 1,
          });
        });
      }
      return orders.reduce((sum, { line, version }) => sum + line.price.cents + version, 0);
    },
  };
}
