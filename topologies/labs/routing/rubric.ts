import type { Invariant, Rubric } from "denet";

const SECOND = 1e6;

/** Routes settle within 10 s of any change, after which each message arrives within 2 s. */
const settles: Invariant = () => {
  const due = new Map<string, number>();
  let changed = 0;
  return (record) => {
    if (record.type === "linkState" || record.type === "nodeState") {
      changed = record.time;
      due.clear();
    } else if (record.type === "generated" && record.time > changed + 10 * SECOND) {
      due.set(`${record.sequence} from ${record.node} to ${record.destination}`, record.time);
    } else if (record.type === "delivered") {
      due.delete(`${record.sequence} from ${record.source} to ${record.node}`);
    }
    const [[message, taken] = []] = due;
    if (taken === undefined || record.time <= taken + 2 * SECOND) return;
    const since = ((taken - changed) / SECOND).toFixed(1);
    return `message ${message} was overdue, though taken ${since} s after the last change`;
  };
};

const deliversOnce: Invariant = () => {
  const seen = new Set<string>();
  return (record) => {
    if (record.type !== "delivered") return;
    const message = `message ${record.sequence} from ${record.source} to ${record.node}`;
    if (seen.has(message)) return `${message} was delivered twice`;
    seen.add(message);
  };
};

/** A host cannot get by on sending only to its neighbours. */
const servesEveryPair: Invariant = ({ nodes }) => {
  const hosts = nodes.filter(({ type }) => type === "host").map(({ name }) => name);
  const unserved = new Set(
    hosts.flatMap((from) => hosts.filter((to) => to !== from).map((to) => `from ${from} to ${to}`)),
  );
  return (record) => {
    if (record.type === "delivered" && record.created > 45 * SECOND) {
      unserved.delete(`from ${record.source} to ${record.node}`);
    }
    const [pair] = unserved;
    if (record.type === "end" && pair) return `no message had gone ${pair} in the last 15 s`;
  };
};

// Four hosts offer about 960 messages in a minute.
const messages = { atLeast: 600 };
const figures = { messages, efficiency: { atLeast: 30 } };

export default {
  title: "Routing round failures",
  topology: "ROUTES",
  seeds: 3,
  delivery: "optional",
  allSend: true,
  acceptAnyOrder: true,
  invariants: { UNSETTLED: settles, DUPLICATE: deliversOnce, UNSERVED: servesEveryPair },
  tests: [
    { name: "delivery", points: 1, figures: { messages } },
    // Shortest routes reach about 60%, and always going the same way round 33%.
    { name: "short routes", points: 3, figures: { messages, efficiency: { atLeast: 45 } } },
    { name: "cut link", points: 2, figures, controls: ["20s sever Avon North"] },
    {
      name: "repaired link",
      points: 2,
      figures,
      controls: ["5s sever Avon Clyde", "20s repair Avon Clyde", "35s sever Avon North"],
    },
    { name: "crashed router", points: 2, figures, controls: ["20s crash North"] },
  ],
} satisfies Rubric;
