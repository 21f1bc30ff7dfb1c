import assert from "node:assert/strict";
import { get } from "node:http";
import { join } from "node:path";
import { pairRunning, serve } from "./harness.ts";

/** Unlike `fetch`, this lets the test choose the Host header. */
function statusOf(address: string, headers = {}): Promise<number | undefined> {
  return new Promise((resolve, reject) => {
    get(address, { headers, agent: false }, (response) => {
      response.resume().on("end", () => resolve(response.statusCode));
    }).on("error", reject);
  });
}

Deno.test("the server answers only its own page", async (t) => {
  using folder = pairRunning("", `mapimage = "map.gif"`, { "map.gif": "GIF89a..." });
  await using view = await serve(["NET"], folder.path);
  const { origin, hostname, port, pathname } = new URL(view.address);
  await view.until(({ phase }) => phase === "paused");

  await t.step("it is on loopback and needs the token", async () => {
    assert.equal(hostname, "127.0.0.1");
    assert.match(pathname, /^\/[\da-f]{32}\/$/);
    assert.equal(await statusOf(view.address), 200);
    for (const path of ["/", "/script", `/${"0".repeat(32)}/`]) {
      assert.equal(await statusOf(origin + path), 403);
    }
  });
  await t.step("it checks Host and Origin", async () => {
    assert.equal(await statusOf(view.address, { Host: `localhost:${port}` }), 200);
    assert.equal(await statusOf(view.address, { Host: `example.test:${port}` }), 403);
    assert.equal(await statusOf(view.address, { Origin: origin }), 200);
    assert.equal(await statusOf(view.address, { Origin: "http://example.test" }), 403);
    assert.equal(await statusOf(view.address, { Origin: "null" }), 403);
  });
  await t.step("no path names a file, and a GET changes nothing", async () => {
    for (const path of ["NET", "p.ts", "map.gif", "..%2fNET", "command"]) {
      assert.equal(await statusOf(view.address + path), 404);
    }
  });
  await t.step("a malformed request does not end the run", async () => {
    for (const body of ["{", "null", `{"type":"control"}`, `{"type":"dance"}`]) {
      const response = await fetch(`${view.address}command`, { method: "POST", body });
      assert.equal(response.status, 400, await response.text());
    }
    assert.deepEqual(
      (await view.ask({ nodes: [99], links: [{ node: 0, link: 9 }] })).live!.nodes,
      [],
    );
  });
  await t.step("the map's image is served only if it is one", async () => {
    assert.equal(await view.get("backdrop"), "GIF89a...");
    Deno.writeTextFileSync(join(folder.path, "NET"), folder.read("NET").replace("map.gif", "p.ts"));
    await view.send({ type: "restart" });
    assert.equal(await statusOf(`${view.address}backdrop`), 404);
    assert.equal((await view.ask()).phase, "paused");
  });
});
