// Submissions to the shipped labs, each with the points that it should get for each test.
import { join } from "node:path";
import { ROOT } from "../support.ts";
import { edited, shipped } from "./mistakes.ts";

const solution = (name: string) =>
  Deno.readTextFileSync(join(ROOT, "tests/experiment/solutions", name));
const [ARQ_C, ROUTER, ELECT] = ["arq.c", "router.ts", "elect.ts"].map(solution);
const ARQ = edited(shipped("selectiverepeat/selectiverepeat.ts"), ["?? 7", "?? 16"]);

const BLIND_COPIES = edited(
  shipped("labs/reliable/arq.ts"),
  ['kind: ["data", "ack"]', 'seq: "u32", checksum: "crc32"'],
  ['node.on("applicationReady"', "let next = 0, expected = 0; $&"],
  [
    /node.writePhysical.*/,
    `const frame = Frame.encode({ seq: next++, payload: data });
    for (let copy = 0; copy < 8; copy++) node.writePhysical(1, frame);`,
  ],
  ['frame?.kind === "data"', "frame?.seq === expected && ++expected"],
);
/** Its acknowledgements are a kind and a number that never wraps, with no checksum. */
const TRUSTING = edited(
  ARQ,
  ["?? 16", "?? 32"],
  ["modulus = 2 * window", "modulus = 65536"],
  [
    'Frame.encode({ kind: "ack", seq: frame.seq })',
    "new Uint8Array(Uint16Array.of(1, frame.seq).buffer)",
  ],
  [
    "const frame = Frame.decode(node.readPhysical().data);",
    `const { data } = node.readPhysical();
    const frame = data.length > 4 ? Frame.decode(data) : { kind: "ack", seq: data[2] + 256 * data[3] };`,
  ],
);
/** A winner waits a heartbeat to claim, by when any rival of the same term has been heard. */
const DOUBLE_VOTES = edited(
  ELECT,
  ["if (!voted) send", "send"],
  ["const wait =", "let announced; $&"],
  ['node.measure("leads", term);', "if (announced === term) $& announced = term;"],
);

export const RELIABLE = {
  "blind_copies.ts": [BLIND_COPIES, [1, 0, 0, 0]],
  "trusts_acks.ts": [TRUSTING, [1, 3, 0, 3]],
  "backs_off.ts": [
    edited(
      shipped("stopandwait/stopandwait.ts"),
      ["let timer = 0;", "let timer = 0, tries = 0;"],
      ['"timer1", timeout)', '"timer1", timeout * 2 ** tries++)'],
      ["node.stopTimer(timer);", "$& tries = 0;"],
    ),
    [1, 3, 3, 0],
  ],
  "right.ts": [ARQ, [1, 3, 3, 3]],
  "right.py": [solution("arq.py"), [1, 3, 3, 3]],
  "starter.py": [shipped("labs/reliable/arq.py"), [1, 0, 0, 0]],
  "starter.ts": [shipped("labs/reliable/arq.ts"), [1, 0, 0, 0]],
  "no_window.ts": [shipped("stopandwait/stopandwait.ts"), [1, 3, 3, 0]],
  "no_checksum.ts": [edited(ARQ, [', checksum: "crc32"', ""]), [1, 3, 0, 3]],
  "no_timer.ts": [edited(ARQ, ['on("timer1"', 'on("timer2"']), [1, 0, 0, 0]],
  "one_way.ts": [edited(ARQ, [/node.enableApplication\(\);\n}/, "if (node.number) $&"]), [
    0,
    0,
    0,
    0,
  ]],
  "reliable_writes.ts": [edited(ARQ, ["writePhysical(", "writePhysicalReliable("]), [0, 0, 0, 0]],
  "unbuildable.ts": [`${ARQ} }`, [0, 0, 0, 0]],
  "right.c": [ARQ_C, [1, 3, 3, 3]],
  "starter.c": [shipped("labs/reliable/arq.c"), [1, 0, 0, 0]],
};

/** Slower to mark, so only the benchmark has these. */
export const MORE_RELIABLE = {
  "endless.ts": [edited(ARQ, ['if (frame?.kind === "data")', "while (!frame); $&"]), [1, 3, 0, 3]],
  "endless.c": [edited(ARQ_C, ["frame->kind = DATA;", "for (;;);"]), [0, 0, 0, 0]],
  "no_window.c": [shipped("c/stopandwait/stopandwait.c"), [1, 3, 3, 0]],
  "no_checksum.c": [edited(ARQ_C, [/return CNET_crc32.*/, "return 0;"]), [1, 3, 0, 3]],
  "overrun.c": [edited(ARQ_C, ["kept[next % WINDOW]", "kept[next % (WINDOW + 1)]"]), [0, 0, 0, 0]],
  "direct.c": [edited(ARQ_C, ["write_physical(1,", "write_direct(1 - nodeinfo.address,"]), [
    0,
    0,
    0,
    0,
  ]],
  "unbuildable.c": [edited(ARQ_C, ["int oldest,", "int eldest,"]), [0, 0, 0, 0]],
};

export const ROUTING = {
  "clockwise.ts": [
    edited(ROUTER, [
      "const { link } = route(destination);",
      `let link = ["Avon", "Clyde"].includes(node.name) ? 1 : 2; if (!node.links[link].up) link = 0;`,
    ]),
    [1, 0, 0, 0, 0],
  ],
  "right.ts": [ROUTER, [1, 3, 2, 2, 2]],
  "right.py": [solution("router.py"), [1, 3, 2, 2, 2]],
  "starter.py": [shipped("labs/routing/router.py"), [1, 0, 0, 0, 0]],
  "starter.ts": [shipped("labs/routing/router.ts"), [1, 0, 0, 0, 0]],
  "starter.c": [shipped("labs/routing/router.c"), [1, 0, 0, 0, 0]],
  "neighbours_only.ts": [
    edited(ROUTER, ["node.enableApplication();", ""], [
      'node.startTimer("timer1", 500_000);',
      `$&
      routes.forEach(({ distance }, host) => {
        try { if (distance === 1) node.enableApplication(host); } catch {}
      });`,
    ]),
    [0, 0, 0, 0, 0],
  ],
  "never_forgets.ts": [edited(ROUTER, ["SILENCE = 1_600_000", "SILENCE = Infinity"]), [
    1,
    3,
    2,
    2,
    0,
  ]],
  "never_forgives.ts": [
    edited(
      ROUTER,
      [
        "const heard = new Map();",
        '$& const dead = new Set(); node.on("linkState", (link) => void dead.add(link));',
      ],
      ["const usable = ", "$& !dead.has(link) && "],
    ),
    [1, 3, 2, 0, 2],
  ],
  "learns_once.ts": [
    edited(ROUTER, ["SILENCE = 1_600_000", "SILENCE = Infinity"], [
      'node.startTimer("timer1", 500_000)',
      "if (node.now < 4e6) $&",
    ]),
    [1, 3, 0, 0, 0],
  ],
};

export const ELECTION = {
  "right.ts": [ELECT, [1, 2, 3, 2, 2]],
  "votes_twice.ts": [DOUBLE_VOTES, [1, 2, 3, 0, 2]],
  "right.py": [solution("elect.py"), [1, 2, 3, 2, 2]],
  "starter.py": [shipped("labs/election/elect.py"), [1, 0, 0, 0, 0]],
  "starter.ts": [shipped("labs/election/elect.ts"), [1, 0, 0, 0, 0]],
  "starter.c": [shipped("labs/election/elect.c"), [1, 0, 0, 0, 0]],
  "never_stands_down.ts": [edited(ELECT, ["supporters() < others", "false"]), [1, 2, 0, 2, 0]],
  "no_majority.ts": [edited(ELECT, ["Math.floor(node.linkCount / 2)", "1"]), [1, 2, 0, 0, 0]],
  "waits_for_all.ts": [
    edited(ELECT, ["Math.floor(node.linkCount / 2)", "node.linkCount"], [
      "role === (frame.kind",
      'role === "leader" || $&',
    ]),
    [1, 0, 0, 0, 0],
  ],
};
