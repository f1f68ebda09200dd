// The bookings example goes from a Node server to a Vite client in a browser, and back.
import { readFileSync } from "node:fs";
import { setUp } from "../support/manual";
import { ok, ROOT, succeeds, tsconfig } from "../support/project";
import { pageAt } from "./chromium";
import { NATIVE, withTools } from "./versions";

const example = (name: string) => ({
  [`src/${name}`]: readFileSync(`${ROOT}/examples/bookings/${name}`, "utf8"),
});

const SERVER = `import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { Booking, GuestId, Money, Night, RoomId } from "./model.js";
import { fromText, toText } from "./text.js";

const night = new Night(new Date(0), new RoomId("7"));
const calendar = Booking.btreeSet(new Booking(night, new GuestId("ann")).pay(new Money(900, "EUR")));
const server = createServer(async (request, response) => {
  if (request.method === "POST") return response.end(String(fromText(await text(request)).get(night)?.state));
  if (request.url === "/calendar") return response.end(toText(calendar));
  if (request.url === "/") return response.end(readFileSync("dist/index.html"));
  response.setHeader("content-type", "text/javascript");
  return response.end(request.url?.endsWith(".js") ? readFileSync(\`dist\${request.url}\`) : "");
});
server.listen(0, "127.0.0.1", () => console.log(\`port \${(server.address() as AddressInfo).port}.\`));`;

// The requests are synchronous, so that the page has its title by the time that it has loaded.
const CLIENT = `import { fromText, toText } from "./text.js";

function ask(method: string, body?: string) {
  const request = new XMLHttpRequest();
  request.open(method, "/calendar", false);
  request.send(body);
  return request.responseText;
}
const calendar = fromText(ask("GET"));
calendar.replace(calendar.first()!.cancel());
document.title = ask("POST", toText(calendar));`;

test("a model that passes plain tsc on TypeScript 7 keeps its classes on the way", async () => {
  const project = withTools(NATIVE, "vite@8.4.4", "devalue@6.0.4", "@types/node@20").child({
    ...example("model.ts"),
    ...example("text.ts"),
    ...setUp("vite.config.mjs"),
    "package.json": { type: "module" },
    "tsconfig.json": tsconfig({
      lib: ["ES2022", "DOM"],
      types: ["node"],
      skipLibCheck: true,
      declaration: true,
    }),
    "index.html": '<!doctype html><script type="module" src="/src/client.ts"></script>',
    "src/server.ts": SERVER,
    "src/client.ts": CLIENT,
  });
  expect([project.tsc("--noEmit"), project.build()]).toEqual([ok(), ok()]);
  succeeds(project.tool("vite/bin/vite.js", "build"));
  await project.watching(["out/server.js"], async (next) => {
    const [port] = /\d+/.exec(await next(/port \d+\./))!;
    expect(await pageAt(`http://127.0.0.1:${port}/`, project)).toContain(
      '<title>Cancelled(refund=Money(cents=450, currency="EUR"), kind="cancelled")</title>',
    );
  });
});
