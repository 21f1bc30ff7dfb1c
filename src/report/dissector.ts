/**
 * A Wireshark dissector, in Lua, for the frames of one capture. Nothing in a frame says which
 * layout it has, so each packet has a comment that does.
 *
 * @module
 */
import type { FrameField, SentFrame } from "../core/records.ts";

/** A field of a layout. With no size, it runs to the end of the frame. */
interface Slot extends Omit<FrameField, "size" | "text"> {
  size?: number;
}

const MOST_LAYOUTS = 1000;
const MOST_NAMES = 1000;
const COMMENT = "layout ";

const READER = `local comments = Field.new("frame.comment")

local function number(slot, range)
  if slot.size == 8 then return slot.signed and range:le_int64() or range:le_uint64() end
  local value = math.floor(range:le_uint() / 2 ^ slot.first) % 2 ^ slot.count
  if slot.signed and value >= 2 ^ (slot.count - 1) then value = value - 2 ^ slot.count end
  -- From Lua 5.3 on, ^ gives a float, which would print as 1.0.
  return math.floor(value)
end

function denet.dissector(frame, packet, root)
  local layout
  for _, comment in ipairs({ comments() }) do
    layout = layout or layouts[tonumber(comment.value:match("^${COMMENT}(%d+)$")) or 0]
  end
  if not layout then return end
  local tree, summary = root:add(denet, frame()), {}
  for _, slot in ipairs(layout) do
    local size = slot.size or frame:len() - slot.offset
    if size > 0 and slot.offset + size <= frame:len() then
      local field, range, value = fields[slot.field], frame(slot.offset, size), nil
      if slot.count then value = number(slot, range) end
      if slot.names then value = slot.names[value] or tostring(value) end
      if slot.float then value = range:le_float() end
      if value then tree:add(field, range, value) else tree:add(field, range) end
      if slot.float then value = string.format("%.14g", value) end
      if slot.label then summary[#summary + 1] = slot.label .. "=" .. tostring(value) end
    end
  end
  packet.cols.protocol = "denet"
  packet.cols.info = table.concat(summary, " ")
end

DissectorTable.get("wtap_encap"):add(wtap_encaps.USER0, Dissector.get("data"))
register_postdissector(denet)
`;

/** A Lua string in which a protocol's text can be nothing else. */
function quoted(text: string): string {
  const characters = [...new TextEncoder().encode(text)].map((byte) => {
    const character = String.fromCharCode(byte);
    return /[\w .]/.test(character) ? character : `\\${String(byte).padStart(3, "0")}`;
  });
  return `"${characters.join("")}"`;
}

function isNumber({ encoding = "bytes", size = 0, bits }: Slot): boolean {
  if (!["unsigned", "signed", "hex", "named"].includes(encoding)) return false;
  return (size > 0 && size <= 4) || (size === 8 && !bits && encoding !== "named");
}

/** The function of `ProtoField` that declares it. */
function typeOf(slot: Slot): string {
  const { encoding, size } = slot;
  if (isNumber(slot)) {
    if (encoding === "named") return "string";
    return `${encoding === "signed" ? "int" : "uint"}${size === 8 ? 64 : 32}`;
  }
  if (encoding === "float" && (size === 4 || size === 8)) return "double";
  if (encoding === "address" && size === 6) return "ether";
  return encoding === "text" ? "string" : "bytes";
}

/** What a display filter calls a field. */
function filterName(name: string): string {
  const parts = name.split(".").map((part) => part.match(/\w+/g)?.join("_") ?? "_");
  return ["denet", ...parts].join(".");
}

function numberIn(bytes: Uint8Array, { offset, size, bits = [0, 8 * size] }: FrameField): number {
  const whole = bytes.subarray(offset, offset + size).reduceRight(
    (sum, byte) => sum * 256 + byte,
    0,
  );
  return Math.floor(whole / 2 ** bits[0]) % 2 ** bits[1];
}

export class Dissector {
  /** Each slot has the names that have been seen for its values. */
  readonly #layouts = new Map<string, { number: number; slots: [Slot, Map<number, string>][] }>();

  /** Learns from a frame, and gives the comment for its packet. */
  learn({ bytes, length }: SentFrame, fields: FrameField[]): string | undefined {
    const slots = fields.map(({ name, offset, size, encoding, bits }): Slot => {
      const isRest = encoding === "bytes" && offset + size === length;
      return { name, offset, size: isRest ? undefined : size, encoding, bits };
    });
    const key = JSON.stringify(slots);
    if (!this.#layouts.has(key) && this.#layouts.size === MOST_LAYOUTS) return undefined;
    const layout = this.#layouts.getOrInsertComputed(key, () => (
      { number: this.#layouts.size + 1, slots: slots.map((slot) => [slot, new Map()]) }
    ));
    layout.slots.forEach(([slot, names], index) => {
      if (slot.encoding !== "named" || !isNumber(slot) || names.size === MOST_NAMES) return;
      names.set(numberIn(bytes, fields[index]), fields[index].text);
    });
    return COMMENT + layout.number;
  }

  source(): string {
    const declarations: string[] = [];
    const [places, taken] = [new Map<string, number>(), new Set<string>()];
    const declare = (slot: Slot): number =>
      places.getOrInsertComputed(`${typeOf(slot)} ${slot.name}`, () => {
        const wanted = filterName(slot.name);
        let filter = wanted;
        for (let use = 2; taken.has(filter); use++) filter = `${wanted}_${use}`;
        taken.add(filter);
        const base = slot.encoding === "hex" && isNumber(slot) ? ", base.HEX" : "";
        const title = quoted(slot.name.replaceAll("\0", "") || "_");
        return declarations.push(`  ProtoField.${typeOf(slot)}("${filter}", ${title}${base}),`);
      });
    const row = ([slot, names]: [Slot, Map<number, string>]): string => {
      const { name, offset, size, encoding, bits = [0, 8 * (size ?? 0)] } = slot;
      const isFloat = typeOf(slot) === "double";
      const known = [...names].map(([value, text]) => `[${value}] = ${quoted(text)}`);
      const parts = [
        `field = ${declare(slot)}, offset = ${offset}`,
        size !== undefined && `size = ${size}`,
        isNumber(slot) && `first = ${bits[0]}, count = ${bits[1]}`,
        encoding === "signed" && "signed = true",
        isFloat && "float = true",
        known.length > 0 && `names = { ${known.join(", ")} }`,
        (isFloat || (isNumber(slot) && encoding !== "hex")) && `label = ${quoted(name)}`,
      ];
      return `    { ${parts.filter(Boolean).join(", ")} },`;
    };
    const layouts = [...this.#layouts.values()]
      .flatMap(({ slots }) => ["  {", ...slots.map(row), "  },"]);
    return [
      "-- Written by denet for one capture: wireshark -X lua_script:THIS_FILE CAPTURE",
      'local denet = Proto("denet", "denet frame")',
      ...["local fields = {", ...declarations, "}", "denet.fields = fields"],
      ...["local layouts = {", ...layouts, "}"],
      READER,
    ].join("\n");
  }
}
