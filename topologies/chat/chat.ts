// Chat: send each typed line to the other end, and show what arrives.
import type { Node } from "denet";

export default function reboot(node: Node): void {
  function say(line: string): void {
    const bytes = new TextEncoder().encode(`<${node.name}> ${line}`);
    if (node.links[1].up) node.writePhysical(1, bytes);
    else console.log("(not sent: the link is down)");
  }

  node.on("keyboardReady", () => say(node.readKeyboard()));
  node.on("physicalReady", () => {
    console.log(new TextDecoder().decode(node.readPhysical().data));
    node.setLed(0, "orange");
  });

  node.setDebugString("debug0", "Wave");
  node.on("debug0", () => say("waves"));
  node.setDebugString("debug1", "Mark as read");
  node.on("debug1", () => node.setLed(0, undefined));
}
