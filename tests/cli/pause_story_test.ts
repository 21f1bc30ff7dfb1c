import assert from "node:assert/strict";
import { join } from "node:path";
import { prepareStory } from "../../src/cli/run/pause_story.ts";
import { readRequest, type RunSettings } from "../../src/cli/settings/simulation.ts";
import { loadScenario } from "../../src/engine/scenario/scenario.ts";
import { Simulation } from "../../src/engine/simulation.ts";
import { folderWith } from "../support.ts";
import { pairRunning, TIMERLESS } from "../ui/harness.ts";

/** The story at 9 s of a run of `TIMERLESS`, whose first go has these controls. */
async function storyOf(attributes: string, controls = []) {
  using folder = pairRunning(TIMERLESS, attributes);
  const words = ["--pause-at", "9s", join(folder.path, "NET")];
  const settings = readRequest(words, { atTerminal: false, warn() {} }) as RunSettings;
  const scenario = await loadScenario(settings.source, settings.scenario);
  const simulation = new Simulation(scenario, { ...settings.run, controls });
  await simulation.advance({ time: 9e6 });
  const tell = prepareStory({ settings, scenario, run: settings.run }, { simulation }, Date.now());
  await simulation.close();
  return await tell(new AbortController().signal);
}

const options = { sanitizeOps: false, sanitizeResources: false };

Deno.test("a paused run has a story only if something is wrong with it", options, async () => {
  assert.equal(await storyOf(""), undefined);
  assert.equal((await storyOf("probframeloss = 2")).diagnosis.name, "STALL");
});

Deno.test("no story is told of a run that goes differently the second time", options, async () => {
  const { obstacle } = await storyOf("", [{ action: "crash", node: 0, time: 1e6 }]);
  assert.match(obstacle, /went differently/);
});

/** Sends each message twice, and delivers both copies. */
const REPEATING_C = `#include <cnet.h>
  #include <stddef.h>
  typedef struct { enum { DATA, ACK } kind; int seq; char payload[MAX_MESSAGE_SIZE]; } Frame;
  static Frame frame;
  static EVENT_HANDLER(send) {
    CnetAddr to;
    size_t size = sizeof frame.payload;
    CHECK(CNET_read_application(&to, frame.payload, &size));
    CHECK(CNET_disable_application(ALLNODES));
    size += offsetof(Frame, payload);
    for (frame.seq = 0; frame.seq < 2; frame.seq++) CHECK(CNET_write_physical(1, &frame, &size));
  }
  static EVENT_HANDLER(receive) {
    int link;
    size_t size = sizeof frame;
    CHECK(CNET_read_physical(&link, &frame, &size));
    size -= offsetof(Frame, payload);
    CNET_write_application(frame.payload, &size);
  }
  EVENT_HANDLER(reboot_node) {
    CHECK(CNET_set_handler(EV_APPLICATIONREADY, send, 0));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, receive, 0));
    if (nodeinfo.nodenumber == 0) CHECK(CNET_enable_application(ALLNODES));
  }`;

for (const flags of [[], ["--sanitize"]]) {
  const words = ["--pause-at", "9s", "-S", "1", ...flags];
  Deno.test(`the story of ${words.join(" ")} gives the fields of C's frames`, options, async () => {
    using folder = folderWith({
      NET: 'compile = "p.c" profile = standard bandwidth = 1Mbps host A { wan to B } host B { }',
      "p.c": REPEATING_C,
    });
    const path = join(folder.path, "NET");
    const settings = readRequest([...words, path], { atTerminal: false, warn() {} }) as RunSettings;
    // As the live view builds it.
    const build = { ...settings.scenario, inspect: true, loops: true };
    const scenario = await loadScenario(settings.source, build);
    const { run } = settings, simulation = new Simulation(scenario, run);
    await simulation.advance({ time: 9e6 });
    const tell = prepareStory({ settings, scenario, run }, { simulation }, Date.now());
    await simulation.close();
    const story = JSON.stringify(await tell(new AbortController().signal));
    assert.match(story, /A sends DATA seq=0 to B.*A sends DATA seq=1 to B/);
  });
}
