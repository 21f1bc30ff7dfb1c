import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { folderWith } from "../support.ts";
import {
  banner,
  browserTest,
  button,
  find,
  pairRunning,
  phase,
  region,
  runTo,
  serve,
} from "./harness.ts";

function save(folder: { path: string }, name: string, text: string) {
  Deno.mkdirSync(dirname(join(folder.path, name)), { recursive: true });
  Deno.writeTextFileSync(join(folder.path, name), text);
}

browserTest("the page keeps in step with the files", async (open, t) => {
  await t.step("selections follow their names, and those that have gone are dropped", async () => {
    using folder = pairRunning("", "drawframes = true");
    const edit = (text: string) =>
      save(folder, "NET", `compile = "p.ts" drawframes = true ${text}`);
    edit("host A { wan to B } host B { wan to C } host C { wan to D } host D { }");
    await using view = await serve(["-g", "NET"], folder.path);
    const page = await open(view.address);
    await page.getByLabel("Direction").selectOption("From B");
    await find(page, "D");
    await page.keyboard.press("t");
    await page.getByLabel("Node", { exact: true }).selectOption("C");
    edit("lansegment L { } host A { lan to L } host B { lan to L } host D { lan to L }");
    await button(page, "Rerun").click();
    await page.getByRole("img", { name: "A map of 3 nodes" }).waitFor();
    await page.locator(".calls b").nth(2).waitFor();
    assert.equal(await page.getByLabel("Node", { exact: true }).inputValue(), "");
    assert.deepEqual(await page.locator(".card h2").allTextContents(), ["D"]);
  });

  await t.step("the diagram's lanes follow their names", async () => {
    using folder = pairRunning("");
    const edit = (text: string) => save(folder, "NET", `compile = "p.ts" ${text}`);
    edit("host A { wan to B } host B { wan to C } host C { wan to D } host D { }");
    await using view = await serve(["NET"], folder.path);
    const page = await open(view.address);
    await button(page, "Remove B").click();
    edit(
      "host E { wan to D } host D { wan to B } host B { wan to A } host A { } host F { wan to A }",
    );
    await button(page, "Rerun").click();
    await page.getByRole("img", { name: "A map of 5 nodes" }).waitFor();
    assert.deepEqual(await page.locator(".lane b").allTextContents(), ["A", "D"]);
  });

  await t.step("an error shows the source that was built", async () => {
    using folder = pairRunning(
      `node.startTimer("timer1", 10);\nnode.on("timer1", () => node.stopTimer(7));`,
    );
    await using view = await serve(["--pause-at", "1s", "NET"], folder.path);
    const page = await open(view.address);
    await banner(page, "just before the error");
    save(folder, "p.ts", `// One.\n// Two.\n${folder.read("p.ts")}`);
    await banner(page, "p.ts changed");
    await button(page, "Step").click();
    await phase(page, "Error");
    assert.match(
      (await region(page, "Error").locator("[aria-current=true]").textContent())!,
      /^3.*stopTimer\(7\)/,
    );
  });

  await t.step(
    "a build error has no time, and a missing file is built once it is made",
    async () => {
      using folder = pairRunning("");
      await using view = await serve(["NET"], folder.path);
      const page = await open(view.address);
      await runTo(page, "3s");
      await banner(page, "Stopped at 3 s");
      save(folder, "NET", `#include "parts/more"\n${folder.read("NET")}`);
      save(folder, "p.ts", `import "./lib/helper.ts";\n${folder.read("p.ts")}`);
      await button(page, "Rerun").click();
      await region(page, "Error").getByText("cannot find the included file").waitFor();
      assert.doesNotMatch(
        (await page.locator(".toolbar, .time-bar").allTextContents()).join(),
        /\d\.\d+ s/,
      );
      save(folder, "parts/more", "");
      await region(page, "Error").getByText('cannot find "./lib/helper.ts"').waitFor();
      save(folder, "lib/helper.ts", "");
      await phase(page, "Paused");
    },
  );

  await t.step("the zoom outlives a restart, and the theme the port", async () => {
    using folder = pairRunning("");
    await using view = await serve(["NET"], folder.path);
    await using other = await serve(["NET"], folder.path);
    const page = await open(view.address);
    const placeOfCorner = async (x: number) => {
      await page.getByRole("img", { name: "A map" }).hover({ position: { x, y: 200 } });
      await page.evaluate(
        "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))",
      );
      await page.getByRole("img", { name: "A map" }).hover({ position: { x: 10, y: 200 } });
      return await page.locator(".map-place").textContent();
    };
    const fitted = await placeOfCorner(20);
    await button(page, "Zoom in").click();
    const zoomed = await placeOfCorner(20);
    assert.notEqual(zoomed, fitted);
    await button(page, "Step").click();
    await page.locator("button:enabled", { hasText: "Back" }).waitFor();
    await button(page, "Restart").click();
    await view.until(({ run }) => run === 2);
    await page.locator("button:enabled", { hasText: "Run until…" }).waitFor();
    await page.locator("button:disabled", { hasText: "Back" }).waitFor();
    assert.equal(await placeOfCorner(20), zoomed);

    await page.getByLabel("Find a node").fill("Zed");
    await page.getByText(`No node's name contains "Zed"`).waitFor();
    await button(page, "Light or dark").click();
    await page.goto(other.address);
    await page.locator("html[data-theme=dark]").waitFor();
  });
});

Deno.test("a missing C header or Python module is noticed when it is made", async () => {
  const cases = {
    "p.c": [
      `#include <cnet.h>\n#include "lib/more.h"\nEVENT_HANDLER(reboot_node) {}\n`,
      "lib/more.h",
    ],
    "p.py": ["import more\nclass Node:\n    def reboot_node(self): pass\n", "more.py"],
  };
  for (const [name, [source, missing]] of Object.entries(cases)) {
    using folder = folderWith({
      NET: `compile = "${name}" host A { wan to B } host B { }`,
      [name]: source,
    });
    await using view = await serve(["-g", "NET"], folder.path);
    await view.until(({ problem }) => problem);
    save(folder, missing, "");
    // Python finds out only when it runs, and a run is not replaced unasked.
    const { changed } = await view.until(({ changed, phase }) =>
      changed.length > 0 || phase === "running"
    );
    if (changed.length > 0) await view.send({ type: "restart" });
    await view.send({ type: "step" });
    const { problem } = await view.until(({ live }) => live?.statistics.events);
    assert.equal(problem, undefined);
  }
});
