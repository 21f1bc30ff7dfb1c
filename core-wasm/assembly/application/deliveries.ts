// The most recent deliveries, kept so that a duplicate can be explained.
import { Counter } from "../abi";
import { counter, DELIVERIES } from "../kernel/layout";
import { sim } from "../kernel/state";
import { Message } from "./messages";

const REMEMBERED: i64 = 1024;

@unmanaged
export class Delivery {
  time: i64;
  created: i64;
  source: i64;
}

function deliveryAt(index: i64): Delivery {
  return changetype<Delivery>(DELIVERIES + usize(index & (REMEMBERED - 1)) * offsetof<Delivery>());
}

/** Call it before counting the delivery. */
export function rememberDelivery(message: Message): void {
  const delivery = deliveryAt(i64(counter(Counter.MessagesDelivered)));
  delivery.time = sim.now;
  delivery.created = message.created;
  delivery.source = message.source;
}

/** When the message was delivered, or -1 if that was too long ago. */
export function deliveryTime(message: Message): f64 {
  const total = i64(counter(Counter.MessagesDelivered));
  for (let index = total - 1; index >= max(total - REMEMBERED, 0); index--) {
    const delivery = deliveryAt(index);
    if (delivery.created == message.created && delivery.source == message.source) {
      return f64(delivery.time);
    }
  }
  return -1;
}
