import assert from "node:assert/strict";
import { folderWith } from "../support.ts";
import { browserTest, pairRunning, serve } from "./harness.ts";

const WINDOW = `#include <cnet.h>
  struct { int seq; size_t len; char data[MAX_MESSAGE_SIZE]; } window[64];
  static EVENT_HANDLER(tick) {
    if (data == 3) window[47].seq = 1;
    CNET_start_timer(EV_TIMER1, 1000000, data + 1);
  }
  EVENT_HANDLER(reboot_node) {
    CNET_set_handler(EV_TIMER1, tick, 0);
    if (nodeinfo.nodenumber == 0) CNET_start_timer(EV_TIMER1, 1000000, 1);
  }`;

browserTest("the page notices a change in a part that it does not show", async (open, t) => {
  const variablesAt = async (address: string) => {
    const page = await open(address), panel = page.getByRole("region", { name: "A", exact: true });
    await panel.getByRole("tab", { name: "Variables" }).click();
    return {
      page,
      panel,
      step: () => page.getByRole("button", { name: "Step", exact: true }).click(),
    };
  };

  await t.step("it runs until window[47] changes, and says so however much is open", async () => {
    using folder = folderWith({ "NET": "host A { wan to B } host B { }", "protocol.c": WINDOW });
    await using view = await serve(["-O", "--pause-at", "1ms", "NET"], folder.path);
    const { panel, step } = await variablesAt(view.address);
    await panel.getByRole("button", { name: "Run until window changes" }).click();
    await panel.getByText("Changed by EV_TIMER1 at 3.000000 s").waitFor();
    await panel.getByText("in a part not shown").waitFor();
    await panel.getByRole("button", { name: "window", exact: true }).click();
    await panel.getByRole("button", { name: "48 more…" }).click();
    await panel.locator('[data-path="window[47]"]').waitFor();
    assert.match(await panel.locator(".note").first().textContent(), /^Changed/);
    await step();
    await panel.getByText("Unchanged by EV_TIMER1 at 4.000000 s").waitFor();
  });

  await t.step("it does not call unchanged what is too large to compare", async () => {
    using folder = pairRunning(`const huge = new Uint8Array(2 ** 29);
      node.on("timer1", () => huge[2 ** 28]++);
      if (node.number === 0) node.startTimer("timer1", 1e6);`);
    await using view = await serve(["-O", "--pause-at", "1ms", "NET"], folder.path);
    const { page, panel, step } = await variablesAt(view.address);
    await panel.locator('[data-path="huge"]').waitFor();
    await step();
    await panel.getByText("No change by EV_TIMER1 at 1.000000 s was seen").waitFor();
    await panel.getByText("Too large to compare beyond what is listed: huge").waitFor();
    await panel.getByRole("button", { name: "Run until huge changes" }).click();
    await page.getByText("huge is too large to watch as a whole").waitFor();
  });
});
