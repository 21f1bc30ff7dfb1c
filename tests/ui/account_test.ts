import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { denet, folderWith, paste, POSIX } from "../support.ts";
import { save, wordsOf } from "./drawings.ts";
import { browserTest, LOSS, pairRunning, serve, TIMERLESS } from "./harness.ts";

const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const textOf = (page: Page, name: string) => region(page, name).innerText();

browserTest("a report says what was run, and all that denet knows of it", async (open, t) => {
  const report = async (folder: { path: string }, ...args: string[]) => {
    const run = await denet(["-WT", "--report", "r.html", ...args, "NET"], { cwd: folder.path });
    return { ...run, page: await open(pathToFileURL(join(folder.path, "r.html")).href) };
  };

  await t.step("its command, the terminal's warnings, and check's story of a stall", async () => {
    using folder = pairRunning(`${TIMERLESS} node.startTimer("timer2", 5);`);
    const doubts = ["--set", "wlan-probframeloss=2", "--at", "0s set corruption 30", "-DX=<b>"];
    const { page, stderr, stdout } = await report(folder, "-s", "-e1m", ...LOSS, ...doubts);
    const warnings = await region(page, "Warnings").locator("pre").allTextContents();
    assert.deepEqual([warnings.join("\n"), warnings.length], [stderr.trimEnd(), 4]);
    const check = await textOf(page, "Check");
    assert.match(
      check,
      /fails denet check: STALL\s+Message 2 from A .* lost[^]*The run ended at 60 s/,
    );
    await page.getByRole("table", { name: "What led to it" }).getByText("lost").first().waitFor();
    if (POSIX.ignore) return;
    const command = await textOf(page, "Command");
    assert.match(command, /'X=<b>'/);
    assert.equal((await paste(`${command} -s`, folder.path)).stdout, stdout);
    const checked = await paste(/^denet check --.*/m.exec(check)![0], folder.path);
    assert.match(checked.stdout, /STALL on seed 0[^]*the 1st frame from A is lost/);
  });

  await t.step("the figures of a run that stalls are marked as failed", async () => {
    using folder = pairRunning(TIMERLESS);
    const { page: sound } = await report(folder, "-e9s");
    await sound.locator(".chart .line").first().waitFor({ state: "attached" });
    assert.equal(await sound.locator(".chart .failed").count(), 0);
    const { page } = await report(folder, "-e1m", ...LOSS);
    await page.locator(".chart .failed").first().waitFor();
    assert.equal(
      await page.locator(".chart .failed").count(),
      await page.locator(".chart").count(),
    );
    const taken = /([\d.]+) s\s+A takes message 2/.exec(await textOf(page, "Check"))![1];
    for (const figure of ["Goodput", "Sequence diagram"]) {
      const words = await wordsOf(page, (await save(page, figure, "SVG")).text);
      assert(words.includes(`The run fails denet check at ${taken} s: STALL`), words);
    }
  });

  await t.step("a stall in a run with no end is told at its own time", async () => {
    using folder = pairRunning(TIMERLESS);
    const { page } = await report(folder, ...LOSS);
    assert.match(await textOf(page, "Check"), /not been delivered to B at \d{3,4}\.\d+ s/);
  });

  await t.step("a sound run has no findings, and a failed build then marks it as old", async () => {
    using folder = pairRunning(TIMERLESS, "", { "bad.ts": "export default (</section>" });
    const { page: sound } = await report(folder, "-e9s");
    assert.equal(await textOf(sound, "Command"), "denet -W -T -e 9s -S 0 NET");
    assert.equal(await sound.locator(".account, .outdated").count(), 1);
    await report(folder, "--protocol", "missing.ts");
    const { page, stderr } = await report(folder, "--protocol", "bad.ts");
    assert.match(stderr, /r\.html is the report of an earlier run, and now says so\n$/);
    assert.match(
      await page.getByRole("alert").innerText(),
      /out of date[^]*bad\.ts:1[^]*<\/section>/,
    );
    await region(page, "Command").waitFor();
    assert.doesNotMatch((await report(folder, "-e1s"), folder.read("r.html")), /out of date/);
  });

  await t.step("a protocol that carries no messages is not blamed for that", async () => {
    using folder = pairRunning("", "messagerate = 10ms maxmessagesize = 100bytes");
    const { page } = await report(folder, "-e5m");
    await region(page, "Command").waitFor();
    assert.equal(await region(page, "Check").count(), 0);
  });

  await t.step("a refusal that the protocol ignored is explained", async () => {
    const careless = TIMERLESS.replace("node.writeApplication(data);", "try { $& $& } catch {}");
    using folder = pairRunning(careless);
    const { page } = await report(folder, "-e3s");
    assert.match(await textOf(page, "Check"), /ER_DUPLICATEMSG\s+Message 0 from A/);
  });

  await t.step(
    "a run that cannot be repeated is not explained, nor its files written twice",
    async () => {
      using writer = pairRunning(
        `${TIMERLESS} Deno.writeTextFileSync("log", "x", { append: true });`,
        'allow = "write=log"',
      );
      const { page } = await report(writer, "-e9s", ...LOSS);
      assert.match(await textOf(page, "Check"), /^This run was not checked .* use files/);
      assert.equal(writer.read("log"), "xx");
      using drawer = pairRunning(`${TIMERLESS}
      node.on("drawFrame", () => node.number || node.startTimer("timer1", 1e6));
      node.on("timer1", () => node.disableApplication());`);
      const { page: undrawn } = await report(drawer, "-e1m");
      assert.match(await undrawn.locator("main").innerText(), /Frames lack their drawn labels/);
      // In real time, the run itself is drawn.
      using paced = pairRunning(`
        node.on("timer1", () => node.writePhysical(1, new Uint8Array(9)));
        node.on("drawFrame", () => void node.startTimer("timer1", 10));
        node.startTimer("timer1", 10);`);
      await denet("-W -e 200ms --report r.html NET", { cwd: paced.path });
      const other = await open(pathToFileURL(join(paced.path, "r.html")).href);
      assert.match(await textOf(other, "Check"), /^This run was not checked .* went differently/);
    },
  );

  await t.step("the memory mistake behind a crash is there too", async () => {
    using folder = folderWith({
      "NET": "host a { wan to b } host b { }",
      "protocol.c": `#include <cnet.h>
        #include <stdlib.h>
        #include <string.h>
        EVENT_HANDLER(reboot_node) {
          char *volatile small = malloc(8), *volatile next = malloc(8);
          memset(small, 1, 64);
          free(next);
        }`,
    });
    const { page } = await report(folder, "-q", "-e1s");
    assert.match(
      await textOf(page, "Warnings"),
      /memset wrote 64[^]*this run: denet .* --sanitize NET/,
    );
  });
});

browserTest("the page's advice includes the controls made in it", async (open) => {
  using folder = pairRunning(
    `let typed = "";
    node.on("keyboardReady", () => typed += node.readKeyboard());
    node.on("linkState", () => { throw new Error(typed + node.links[1].bandwidth); });`,
  );
  const given = ["-O", "-S3", "--set", "bandwidth=9Kbps", "--at", "1ms type A one"];
  await using view = await serve(
    [...given, "--pause-at", "1s", "--report", "r.html", "NET"],
    folder.path,
  );
  await view.until(({ phase, live }) => phase === "paused" && live!.now === 1e6);
  const page = await open(view.address);
  await region(page, "A").getByLabel("Keyboard").fill("it's $two");
  await region(page, "A").getByLabel("Keyboard").press("Enter");
  await view.until(({ live }) => live!.now > 1e6);
  await view.send({ type: "control", controls: [{ action: "sever", node: 0, link: 1 }] });
  const text = await region(page, "Error").locator(".message").textContent();
  assert.match(text!, /Error: oneit's \$two9000/);
  const [, command] = /to replay this run: (.*)/.exec(text!)!;
  const script = await view.get("script");
  await view.send({ type: "quit" });
  assert((await view.exit).stderr.includes(command));
  assert.equal(
    await textOf(await open(pathToFileURL(join(folder.path, "r.html")).href), "Command"),
    command,
  );
  if (POSIX.ignore) return;
  assert.equal((await paste(command, folder.path)).stderr, text);
  Deno.writeTextFileSync(join(folder.path, "NET.script"), script);
  const { stderr } = await paste(/^# To replay the run: (.*)/m.exec(script)![1], folder.path);
  assert.equal(stderr.split("to replay")[0], text!.split("to replay")[0]);
});

Deno.test("a report from the view is checked with its controls", async () => {
  using folder = pairRunning(TIMERLESS);
  await using view = await serve(["--pause-at", "1ms", "--report", "r.html", "NET"], folder.path);
  await view.until(({ live }) => live?.now === 1000);
  await view.send({ type: "control", controls: [{ action: "lose", node: 0, frame: 1 }] });
  await view.send({ type: "until", goal: "9s" });
  await view.until(({ live }) => live?.now === 9e6);
  await view.send({ type: "quit" });
  await view.exit;
  assert.match(folder.read("r.html"), /--at \\"1001us lose A 1.*"name":"STALL"/);
});

Deno.test("an error that only the view can raise is replayed in the view", async () => {
  using folder = pairRunning(`node.on("updateGui", () => { throw new Error("updated"); });`);
  const failureWith = async (args: string[]) => {
    await using view = await serve(args, folder.path);
    return (await view.until(({ problem }) => problem)).problem!.text;
  };
  const text = await failureWith(["-gT", "-u", "7s", "NET"]);
  const [, words] = /to replay this run: denet --ui (.*)/.exec(text)!;
  assert.equal(await failureWith(words.split(" ")), text);
});
