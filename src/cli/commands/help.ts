import { describeOptions } from "../settings/arguments.ts";
import { OPTION_GROUPS } from "../settings/options.ts";
import { COMMANDS } from "./table.ts";

export const USAGE = "Usage: denet [options] {TOPOLOGYFILE | - | -r nnodes} [args-to-reboot_node]";

export function helpText(): string {
  const commands = [...COMMANDS].filter(([, { summary }]) => summary).map(([name, { summary }]) =>
    `  ${name.padEnd(10)} ${summary}\n`
  );
  return [
    `${USAGE}\n       denet COMMAND [--help]\n`,
    "Simulates a network whose nodes run your protocol, in TypeScript, C or Python.\n" +
    "For example: denet -W -T -s -e 10m TOPOLOGY\n",
    `Commands:\n${commands.join("")}`,
    ...OPTION_GROUPS.map(([heading, options]) => `${heading}:\n${describeOptions(options)}`),
  ].join("\n");
}
