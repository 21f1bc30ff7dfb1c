/**
 * Topologies of any size.
 *
 * @module
 */

/** Hosts in a square, each linked to the ones to its left and above it. */
export function wanGrid(nodes: number): string {
  const side = Math.ceil(Math.sqrt(nodes));
  return Array.from({ length: nodes }, (_, node) => {
    const left = node % side > 0 ? `wan to n${node - 1}` : "";
    return `host n${node} { ${left} ${node >= side ? `wan to n${node - side}` : ""} }`;
  }).join("\n");
}

const METRES_APART = 150;

/** Mobiles in a square whose area grows with their number. */
export function mobileField(nodes: number): string {
  const side = Math.ceil(Math.sqrt(nodes));
  const mobiles = Array.from({ length: nodes }, (_, node) => {
    const [x, y] = [node % side, Math.floor(node / side)].map((place) => place * METRES_APART);
    return `mobile n${node} { x = ${x}, y = ${y}, wlan { } }`;
  });
  const metres = side * METRES_APART;
  return [`mapwidth = ${metres} mapheight = ${metres}`, ...mobiles].join("\n");
}
