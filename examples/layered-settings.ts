// Settings from several sources, merged so that the first source wins, on a type that we don't own.
import { BTreeSet, keyedBy, KeyWrapper } from "keyed-by";

/** As a library might declare it. */
interface Setting {
  readonly section: string;
  readonly name: string;
  readonly value: string;
}

@keyedBy("section", "name")
class ByName extends KeyWrapper<Setting> {}

const flags: Setting[] = [{ section: "log", name: "level", value: "debug" }];
const file: Setting[] = [
  { section: "log", name: "level", value: "warn" },
  { section: "http", name: "port", value: "8080" },
];
const defaults: Setting[] = [
  { section: "http", name: "port", value: "80" },
  { section: "log", name: "format", value: "text" },
];

const settings = new BTreeSet<ByName>();
for (const source of [flags, file, defaults]) {
  settings.extend(source.map((setting) => new ByName(setting)));
}

console.log(`port ${settings.get(["http", "port"])?.value.value}`);
for (const { value: setting } of settings.range({ prefix: ["log"] })) {
  console.log(`log.${setting.name} = ${setting.value}`);
}
