// TCP Reno, counting in segments: slow start, additive increase, fast retransmit and fast recovery.
import { defineFrame, type Node } from "denet";

// An acknowledgement carries the next number wanted, and echoes the time of the data.
const Segment = defineFrame({
  kind: ["data", "ack"],
  from: "u8",
  to: "u8",
  seq: "u32",
  time: "f64",
  checksum: "crc32",
});
type Segment = NonNullable<ReturnType<typeof Segment.decode>>;

/** Learns where each host is, and floods until it knows. The network must have no loops. */
function route(node: Node): void {
  const linkTo = new Map<number, number>();
  node.on("physicalReady", () => {
    const { link: arrival, data } = node.readPhysical();
    const segment = Segment.decode(data);
    if (!segment) return;
    linkTo.set(segment.from, arrival);
    for (let link = 1; link <= node.linkCount; link++) {
      const isOnTheWay = link !== arrival && link === (linkTo.get(segment.to) ?? link);
      if (isOnTheWay && node.links[link].up) node.writePhysical(link, data);
    }
  });
}

function write(node: Node, segment: Omit<Parameters<typeof Segment.encode>[0], "from">): void {
  if (node.links[1].up) node.writePhysical(1, Segment.encode({ ...segment, from: node.address }));
}

/** Keeps what comes early, and acknowledges everything. */
function receiver(node: Node): (data: Segment) => void {
  const early = new Map<number, Uint8Array>();
  let expected = 0;
  return ({ from, seq, time, payload }) => {
    if (seq >= expected) early.set(seq, payload);
    for (; early.has(expected); early.delete(expected++)) {
      node.writeApplication(early.get(expected)!);
    }
    write(node, { kind: "ack", to: from, seq: expected, time });
  };
}

/** Sends to the one host that `sendto` names. */
function sender(node: Node): (ack: Segment) => void {
  const unacknowledged: { destination: number; data: Uint8Array }[] = [];
  let [oldest, next, duplicates] = [0, 0, 0];
  let [cwnd, ssthresh] = [1, 32];
  let [rtt, timeout] = [0, 1e6];
  let timer: number | undefined;

  function transmit(seq: number): void {
    const { destination: to, data: payload } = unacknowledged[seq - oldest];
    write(node, { kind: "data", to, seq, time: node.now, payload });
    timer ??= node.startTimer("timer1", timeout);
  }

  function fillWindow(): void {
    // Each duplicate acknowledgement shows that a segment has left the network.
    const end = oldest + Math.floor(cwnd) + (duplicates >= 3 ? duplicates : 0);
    while (next < Math.min(end, oldest + unacknowledged.length)) transmit(next++);
    if (next < end) node.enableApplication();
    else node.disableApplication();
  }

  function backOff(window: "half" | "one"): void {
    ssthresh = Math.max(cwnd / 2, 2);
    cwnd = window === "half" ? ssthresh : 1;
    node.measure("cwnd", cwnd);
    node.count("losses");
  }

  node.on("applicationReady", () => {
    unacknowledged.push(node.readApplication());
    fillWindow();
  });

  node.on("timer1", () => {
    backOff("one");
    [next, duplicates, timer] = [oldest, 0, undefined];
    timeout = Math.min(2 * timeout, 8e6);
    fillWindow();
  });

  node.enableApplication();
  return ({ seq, time }) => {
    if (seq > oldest) {
      rtt += (node.now - time - rtt) / (rtt ? 8 : 1);
      timeout = Math.max(2 * rtt, 200_000);
      cwnd += cwnd < ssthresh ? 1 : 1 / cwnd;
      node.measure("cwnd", cwnd);
      unacknowledged.splice(0, seq - oldest);
      [oldest, next, duplicates] = [seq, Math.max(next, seq), 0];
      if (timer !== undefined) node.stopTimer(timer);
      timer = next > oldest ? node.startTimer("timer1", timeout) : undefined;
    } else if (seq === oldest && next > oldest && ++duplicates === 3) {
      backOff("half");
      transmit(oldest);
    }
    fillWindow();
  };
}

export default function reboot(node: Node): void {
  node.on("drawFrame", (bytes) => {
    const { kind, seq } = Segment.decode(bytes) ?? {};
    return { text: `${kind} ${seq}` };
  });
  if (node.type === "router") return route(node);
  const handlers = { data: receiver(node), ack: sender(node) };
  node.on("physicalReady", () => {
    const segment = Segment.decode(node.readPhysical().data);
    if (segment?.to === node.address) handlers[segment.kind](segment);
  });
}
