import type { Invariant, Rubric } from "denet";

const SECOND = 1e6;
const SETTLING = 8 * SECOND;

const oneLeaderATerm: Invariant = () => {
  const leaders = new Map<number, string>();
  return (record) => {
    if (record.type !== "measured" || record.name !== "leads") return;
    const first = leaders.getOrInsert(record.value, record.node);
    if (first !== record.node) return `${first} and ${record.node} both lead term ${record.value}`;
  };
};

/** Once things have settled, `judge` is asked each second about those who claim to lead. */
function whenSettled(judge: (leaders: string[], linksDown: string[]) => string | void): Invariant {
  return () => {
    const claims = new Map<string, number>();
    const down = new Map<string, string>();
    let changed = 0;
    return (record) => {
      if (record.type === "measured" && record.name === "leads") {
        claims.set(record.node, record.time);
      }
      if (record.type === "nodeState" || record.type === "linkState") changed = record.time;
      if (record.type === "linkState") {
        const end = `${record.node} ${record.link}`;
        if (record.up) down.delete(end);
        else down.set(end, record.node);
      }
      if (record.type !== "tick" || record.time <= changed + SETTLING + SECOND) return;
      const recent = [...claims].filter(([, time]) => time >= record.time - SECOND);
      return judge(recent.map(([node]) => node), [...down.values()]);
    };
  };
}

const SERVERS = ["Ash", "Birch", "Cedar", "Elm", "Fir"];
const crashes = SERVERS.flatMap((name, turn) => [
  `${15 + 30 * turn}s crash ${name}`,
  `${30 + 30 * turn}s reboot ${name}`,
]);
const partitions = (start: number): string[] =>
  SERVERS.flatMap((name, turn) => [
    `${start + 30 * turn}s partition ${name} ${SERVERS[(turn + 1) % 5]}`,
    `${start + 15 + 30 * turn}s heal`,
  ]);
// Fir sleeps through the first election. On about half the seeds it then cannot hear the winner, and
// asks for a term in which its two voters have voted already.
const latecomer = [
  "1ms pause Fir 5s",
  ...["Ash", "Birch"].flatMap((name) => [`5s sever Fir ${name}`, `11s repair Fir ${name}`]),
  "12s crash Ash",
];

export default {
  title: "Leader election",
  topology: "ELECTION",
  delivery: "optional",
  duration: "3m",
  invariants: {
    TWO_LEADERS: oneLeaderATerm,
    NO_LEADER: whenSettled((leaders) =>
      leaders.length > 0 ? undefined : "no server claims to lead"
    ),
    RIVALS: whenSettled((leaders) =>
      leaders.length < 2 ? undefined : `${leaders.join(" and ")} claim to lead at the same time`
    ),
    MINORITY: whenSettled(([leader], linksDown) =>
      linksDown.filter((node) => node === leader).length < 3
        ? undefined
        : `${leader} still claims to lead, cut off from the majority`
    ),
  },
  tests: [
    { name: "calm", points: 1, duration: "30s" },
    { name: "crashes", points: 2, controls: crashes },
    { name: "partitions", points: 3, controls: partitions(15) },
    { name: "latecomer", points: 2, seeds: 24, duration: "25s", controls: latecomer },
    {
      name: "everything",
      points: 2,
      duration: "330s",
      set: { probframeloss: "10%" },
      controls: [...crashes, ...partitions(165)],
    },
  ],
} satisfies Rubric;
