import { HashSet, observed } from "keyed-by";

test("a field gives back the function that was put there, and a class", () => {
  class Tags extends HashSet<string> {
    readonly Failure = RangeError;
    readonly Self = Tags;
    listener: unknown;
    listen(listener: unknown) {
      this.listener = listener;
    }
    listenByField = (listener: unknown) => this.listen(listener);
  }
  const tags = observed(new Tags());
  for (const put of [(it) => (tags.listener = it), (it) => tags.listen(it), tags.listenByField]) {
    const listener = () => {};
    put(listener);
    expect(tags.listener).toBe(listener);
  }
  expect(tags.Failure).toBe(RangeError);
  expect(tags.Self).toBe(Tags);
});
