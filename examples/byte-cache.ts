// A cache bounded by bytes. A hash set keeps insertion order, so its first item is the least recently used.
import { HashSet, keyedBy, type KeyOf } from "keyed-by";

@keyedBy({ except: ["pixels"] })
class Thumbnail {
  constructor(
    readonly path: string,
    readonly width: number,
    readonly pixels: Uint8Array,
  ) {}
}

class Cache {
  readonly items = new HashSet<Thumbnail>();
  bytes: number = 0;

  constructor(private readonly limit: number) {}

  get(key: KeyOf<Thumbnail>): Thumbnail | undefined {
    const item = this.items.take(key);
    if (item) this.items.add(item);
    return item;
  }

  put(item: Thumbnail): void {
    this.bytes += item.pixels.length - (this.items.take(item)?.pixels.length ?? 0);
    this.items.add(item);
    for (const oldest of this.items) {
      if (this.bytes <= this.limit) break;
      this.items.delete(oldest);
      this.bytes -= oldest.pixels.length;
    }
  }
}

const cache = new Cache(1000);
cache.put(new Thumbnail("cat.png", 64, new Uint8Array(400)));
cache.put(new Thumbnail("dog.png", 64, new Uint8Array(400)));
cache.get(["cat.png", 64]);
cache.put(new Thumbnail("cat.png", 32, new Uint8Array(300)));

for (const { path, width } of cache.items) console.log(`${path} at ${width}`);
console.log(`${cache.bytes} bytes`);
