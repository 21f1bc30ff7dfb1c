// The chances that cnet lacks: any probability, and losses that come in bursts.
import { LinkField } from "../abi";
import { Conditions, Mishap } from "../kernel/model/conditions";
import { Frame } from "../kernel/memory/frames";
import { create } from "../kernel/memory/heap";
import { Link, Purpose } from "../kernel/state";

const MAX_EXPONENT = 63;
/** A link's first two streams take the uses after those of a node. */
const FIRST_USE = Purpose.Count + 2;

export function conditionsOf(link: Link): Conditions {
  if (link.conditions) return link.conditions!;
  const conditions = create<Conditions>();
  for (let mishap = 0; mishap < Mishap.Count; mishap++) {
    conditions.stream(mishap).seed(link.node.number, link.number, FIRST_USE + mishap);
  }
  link.conditions = conditions;
  return conditions;
}

export function probabilityOf(chance: f64): f64 {
  return chance < 1 ? chance : 1.0 / f64(u64(1) << u64(min(chance, MAX_EXPONENT)));
}

export function setChance(link: Link, field: LinkField, content: f64): void {
  let rest = content;
  if (field == LinkField.Loss || field == LinkField.Corruption) {
    const exponent = u8(min(max(content, 0), MAX_EXPONENT));
    if (field == LinkField.Loss) link.loss = exponent;
    else link.corruption = exponent;
    if (exponent) rest = 0;
  }
  if (!(rest > 0 || link.conditions)) return;
  const conditions = conditionsOf(link);
  if (field == LinkField.Loss || field == LinkField.LossBurst) conditions.judgedFrame = 0;
  // deno-fmt-ignore
  switch (field) {
    case LinkField.Loss: conditions.loss = rest; break;
    case LinkField.Corruption: conditions.corruption = rest; break;
    case LinkField.LossBurst: conditions.lossBurst = rest; break;
    case LinkField.Duplication: conditions.duplication = rest; break;
    case LinkField.Reordering: conditions.reordering = rest; break;
    case LinkField.ReorderDelay: conditions.reorderDelay = i64(rest); break;
  }
}

export function chanceValue(link: Link, field: LinkField): f64 {
  if (field == LinkField.Loss && link.loss) return link.loss;
  if (field == LinkField.Corruption && link.corruption) return link.corruption;
  const conditions = link.conditions;
  if (!conditions) return 0;
  // deno-fmt-ignore
  switch (field) {
    case LinkField.Loss: return conditions.loss;
    case LinkField.Corruption: return conditions.corruption;
    case LinkField.LossBurst: return conditions.lossBurst;
    case LinkField.Duplication: return conditions.duplication;
    case LinkField.Reordering: return conditions.reordering;
    default: return f64(conditions.reorderDelay);
  }
}

/** Gilbert and Elliott's two states, with every frame lost in the bad one and none in the good. */
function isInBurst(conditions: Conditions, rate: f64, frame: Frame): bool {
  // A radio asks once for each receiver.
  if (conditions.judgedFrame == frame.id) return conditions.inBurst;
  // Above a certain rate, bursts must be longer than asked, since a gap is at least one frame.
  const ending = min(1 / conditions.lossBurst, (1 - rate) / rate);
  let chance = conditions.inBurst ? 1 - ending : ending * rate / (1 - rate);
  if (!conditions.judgedFrame) chance = rate;
  conditions.judgedFrame = frame.id;
  conditions.inBurst = conditions.happens(Mishap.Loss, chance);
  return conditions.inBurst;
}

/** For a link that has conditions. */
export function drawLoss(link: Link, frame: Frame): bool {
  const conditions = link.conditions!;
  const rate = probabilityOf(chanceValue(link, LinkField.Loss));
  if (conditions.lossBurst > 0 && rate > 0) return isInBurst(conditions, rate, frame);
  return link.stream.oneIn(link.loss) || conditions.happens(Mishap.Loss, conditions.loss);
}
