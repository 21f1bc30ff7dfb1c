import type { Node } from "denet";
import { Links } from "./link.ts";
import { Network } from "./network.ts";
import { Transport } from "./transport.ts";

export default function reboot(node: Node): void {
  const links = new Links(node);
  const network = new Network(node, links);
  if (node.type === "host") new Transport(node, network);
}
