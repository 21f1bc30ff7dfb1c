import { MAX_MESSAGE_SIZE } from "../../core-wasm/assembly/abi.ts";
import type { Refusal } from "../core/records.ts";
import { counted } from "../support/formats.ts";
import { formatSeconds } from "../support/period.ts";
import type { Network } from "../topology/mod.ts";

/** Why an application layer refused a message, as one sentence with no full stop. */
export function explainRefusal(refusal: Refusal, { nodes, profile }: Network): string {
  const { error, length, source, destination, sequence, expected, firstDelivered } = refusal;
  const receiver = nodes[refusal.node].name;
  const now = formatSeconds(refusal.time);
  if (source === undefined || destination === undefined || !nodes[source] || !nodes[destination]) {
    const given = `the ${length} bytes delivered to ${receiver} at ${now}`;
    if (error === "ER_BADSENDER") return `${given} claim a sender that cannot have made them`;
    if (error === "ER_CORRUPTFRAME" && profile === "labs") {
      return `the delivery to ${receiver} at ${now} (${
        counted(length, "byte")
      }) matches no message that it awaits`;
    }
    if (error === "ER_CORRUPTFRAME") return `${given} are damaged, or are not a message at all`;
    if (error !== "ER_BADARG") return `${given} were refused`;
    if (length < 0) {
      return `the message delivered to ${receiver} at ${now} was given a length of ${length}, which none can have`;
    }
    return `${given} are too ${length > MAX_MESSAGE_SIZE ? "many" : "few"} to be a message`;
  }
  const message = `message ${sequence} from ${nodes[source].name}`;
  const delivered = `${message} was delivered to ${receiver} at ${now}`;
  switch (error) {
    case "ER_DUPLICATEMSG":
      return firstDelivered === undefined
        ? `${message} was delivered again at ${now}, when message ${expected} was due`
        : `${message} was delivered at ${formatSeconds(firstDelivered)} and again at ${now}`;
    case "ER_MISSINGMSG":
      return `${delivered}, but message ${expected} had not been delivered yet`;
    case "ER_NOTFORME":
      return `${delivered}, but it is for ${nodes[destination].name}`;
    case "ER_BADSIZE":
      return `${delivered} as ${length} bytes, which is not the length it was made with`;
    case "ER_BADSESSION":
      return `${delivered}, but one of the two has rebooted since it was made`;
    default:
      return `${delivered} with some of its bytes changed`;
  }
}
