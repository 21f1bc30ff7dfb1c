/**
 * The blocks of a little-endian pcapng file, version 1.0, with times in microseconds.
 *
 * @module
 */
const SECTION_HEADER = 0x0a0d0d0a;
const INTERFACE_DESCRIPTION = 1;
const ENHANCED_PACKET = 6;
const BYTE_ORDER_MARK = 0x1a2b3c4d;
const OPTION = { comment: 1, interfaceName: 2, application: 4 };
const MAX_OPTION_BYTES = 0xffff;

/** How a reader should decode an interface's frames. `user` leaves them as plain bytes. */
export const LINK_TYPES = { ethernet: 1, user: 147 };

const encoder = new TextEncoder();

function padded(length: number): number {
  return (length + 3) & ~3;
}

function block(
  type: number,
  words: number[],
  data: Uint8Array,
  texts: [code: number, text: string][],
): Uint8Array {
  const options = texts.map(([code, text]) => ({
    code,
    value: encoder.encode(text).subarray(0, MAX_OPTION_BYTES),
  }));
  const optionBytes = options.reduce((total, { value }) => total + 4 + padded(value.length), 4);
  const bytes = new Uint8Array(12 + 4 * words.length + padded(data.length) + optionBytes);
  const view = new DataView(bytes.buffer);
  let offset = 0;
  const putWord = (word: number): void => {
    view.setUint32(offset, word, true);
    offset += 4;
  };
  const putBytes = (value: Uint8Array): void => {
    bytes.set(value, offset);
    offset += padded(value.length);
  };
  [type, bytes.length, ...words].forEach(putWord);
  putBytes(data);
  for (const { code, value } of options) {
    putWord(code | value.length << 16);
    putBytes(value);
  }
  [0, bytes.length].forEach(putWord);
  return bytes;
}

const NO_DATA = new Uint8Array();

/** Starts a file. */
export function sectionBlock(application: string): Uint8Array {
  const [version, unknownLength] = [1, [-1, -1]];
  const words = [BYTE_ORDER_MARK, version, ...unknownLength];
  return block(SECTION_HEADER, words, NO_DATA, [[OPTION.application, application]]);
}

/** Interfaces are numbered from 0 in the order of these blocks. */
export function interfaceBlock(name: string, linkType: number): Uint8Array {
  return block(INTERFACE_DESCRIPTION, [linkType, 0], NO_DATA, [[OPTION.interfaceName, name]]);
}

/** `length` is that of the whole frame, of which `bytes` may be only the start. */
export function packetBlock(
  interfaceNumber: number,
  { time, bytes, length }: { time: number; bytes: Uint8Array; length: number },
  comments: string[],
): Uint8Array {
  const words = [interfaceNumber, Math.floor(time / 2 ** 32), time % 2 ** 32, bytes.length, length];
  return block(ENHANCED_PACKET, words, bytes, comments.map((text) => [OPTION.comment, text]));
}
