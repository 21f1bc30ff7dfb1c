// Three protocols on one long, lossy link. The timings are denet's; the names hold the network's.
import { benchProtocols } from "../mod.ts";

const example = (path: string): URL => new URL(`../topologies/${path}`, import.meta.url);

await benchProtocols(example("gobackn/GOBACKN"), "10m", {
  "stop-and-wait": example("stopandwait/stopandwait.ts"),
  "go-back-N": example("gobackn/gobackn.ts"),
  "selective repeat": example("selectiverepeat/selectiverepeat.ts"),
});
