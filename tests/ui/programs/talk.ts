import type { Node } from "denet";

export default function reboot(node: Node): void {
  node.on(
    "keyboardReady",
    () => node.writePhysical(1, new TextEncoder().encode(node.readKeyboard())),
  );
  node.on(
    "physicalReady",
    () => console.log(`heard ${new TextDecoder().decode(node.readPhysical().data)}`),
  );
  node.on("linkState", (link) => console.log(`link is ${node.links[link].up ? "up" : "down"}`));
  node.on(
    "drawFrame",
    (bytes) => ({ text: `talk ${bytes.length}`, fields: [{ colour: "green", width: 40 }] }),
  );
  node.setDebugString("debug0", "Greet");
  node.on("debug0", () => {
    console.log(`hello from ${node.name}`);
    node.setLed(0, "red");
  });
}
