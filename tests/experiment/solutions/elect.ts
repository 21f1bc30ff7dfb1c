// Raft's election, for the lab on leaders.
import { defineFrame } from "denet";

const Frame = defineFrame({ kind: ["heartbeat", "alive", "ask", "vote"], term: "u32" });
const TICK = 100_000;
const PATIENCE = 1_000_000;

export default function reboot(node) {
  const others = Math.floor(node.linkCount / 2);
  /** When each link last showed support in this term. */
  const support = new Map();
  let [term, role, voted, deadline] = [0, "follower", false, 0];

  const wait = () => deadline = node.now + PATIENCE * (1 + Math.random());
  const send = (link, kind) =>
    node.links[link].up && node.writePhysical(link, Frame.encode({ kind, term }));
  const supporters = () =>
    [...support.values()].filter((time) => node.now - time < PATIENCE).length;

  function broadcast(kind) {
    for (let link = 1; link <= node.linkCount; link++) send(link, kind);
  }

  function enter(next, as) {
    [term, role, voted] = [next, as, as === "candidate"];
    support.clear();
    wait();
  }

  node.on("timer1", () => {
    node.startTimer("timer1", TICK);
    if (role === "leader" && supporters() < others) role = "follower";
    if (role === "leader") {
      node.measure("leads", term);
      broadcast("heartbeat");
      wait();
    } else if (node.now > deadline) {
      enter(term + 1, "candidate");
      broadcast("ask");
    }
  });

  node.on("physicalReady", () => {
    const { link, data } = node.readPhysical();
    const frame = Frame.decode(data);
    if (frame.term > term) enter(frame.term, "follower");
    if (frame.kind === "heartbeat") {
      if (frame.term === term) [role, voted] = ["follower", true], wait();
      send(link, "alive");
    } else if (frame.term < term) {
      return;
    } else if (frame.kind === "ask") {
      if (!voted) send(link, "vote");
      voted = true;
    } else if (role === (frame.kind === "vote" ? "candidate" : "leader")) {
      support.set(link, node.now);
      if (supporters() >= others) role = "leader";
    }
  });

  wait();
  node.startTimer("timer1", TICK);
}
