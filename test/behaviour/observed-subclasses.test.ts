import { HashMap, HashSet, observed } from "keyed-by";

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

describe("a change after a method has returned", () => {
  class Feed extends HashSet<number> {
    async load(items: number[], failure?: Error) {
      for (const item of items) this.add(await item);
      if (failure) throw failure;
      return this.size;
    }
    loadByField = async (items: number[], failure?: Error) => this.load(items, failure);
    loadByChain(items: number[], failure?: Error) {
      return Promise.resolve().then(() => this.load(items, failure));
    }
    *pull(items: number[]) {
      for (const item of items) yield this.add(item).size;
    }
    async *stream(items: number[]) {
      for (const item of items) yield this.add(await item).size;
    }
  }
  const watch = () => {
    const sizes: number[] = [];
    const feed: Feed = observed(new Feed([0]), { onChange: () => sizes.push(feed.size) });
    return { feed, sizes };
  };

  test.each(["load", "loadByField", "loadByChain"])("is reported once, as %s settles", async (name) => {
    const { feed, sizes } = watch();
    expect([await feed[name]([1, 2]), ...sizes]).toEqual([3, 3]);
    await feed[name]([1]);
    await expect(feed[name]([3], new Error("lost"))).rejects.toThrow("lost");
    expect(sizes).toEqual([3, 4]);
  });

  test("is not lost among calls that overlap, nor reported twice", async () => {
    const { feed, sizes } = watch();
    const slow = feed.load([1, 2, 3, 4, 5, 6]);
    await feed.load([7]);
    await Promise.all([slow, feed.load([0, 0, 0, 0, 0, 0, 0, 0, 0, 8])]);
    expect([sizes.at(-1), new Set(sizes).size]).toEqual([9, sizes.length]);
    sizes.length = 0;
    await Promise.all([feed.load([0]), feed.add(9)]);
    expect(sizes).toEqual([10]);
  });

  test.each(["pull", "stream"])("is reported after each step of %s that made one", async (name) => {
    const { feed, sizes } = watch();
    const told: number[] = [];
    for await (const size of feed[name]([1, 1, 2])) told.push(size, sizes.length);
    expect(told).toEqual([2, 1, 2, 1, 3, 2]);
  });
});

test("a stored promise comes back as it is, and our own members leave it unhandled", () => {
  class Cache extends HashMap<string, Promise<number>> {
    fetch(name: string) {
      return this.getOrInsertComputed(name, async () => 1);
    }
  }
  const cache = observed(new Cache());
  const promise = cache.fetch("a");
  expect(cache.fetch("a")).toBe(promise);
  const then = jest.spyOn(promise, "then");
  expect(cache.get("a")).toBe(promise);
  expect(then).not.toHaveBeenCalled();
});
