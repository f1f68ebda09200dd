// Each collection!() builds what its place in the type asks for.
import { type BTreeMap, type BTreeSet, collection, type HashMap } from "keyed-by";

const timetable: BTreeMap<string, HashMap<string, BTreeSet<number>>> = collection!({
  weekend: collection!({ ferry: collection!(15, 10) }),
  weekday: collection!({ ferry: collection!(18, 7, 12), bus: collection!(9, 8) }),
});

console.log(`next weekday ferry after 8: ${timetable.get("weekday")?.get("ferry")?.higher(8)}`);
console.log(JSON.stringify(timetable));
