/**
 * Reads version 4 of DWARF's line table, which ties a module's code to its source.
 *
 * @module
 */
import { Cursor } from "../../support/wasm.ts";
import { HEADER_FOLDER } from "./constants.ts";

/** The code from `address` up to the next row's came from this place. */
export interface Row {
  address: number;
  file: string;
  line: number;
  column: number;
}

enum Opcode {
  Extended,
  Copy,
  AdvanceAddress,
  AdvanceLine,
  SetFile,
  SetColumn,
  ConstantAdvance = 8,
  FixedAdvance,
}

const END_SEQUENCE = 1, SET_ADDRESS = 2;

/** Reads strings up to an empty one, with `rest` reading whatever follows each. */
function names(cursor: Cursor, rest: (name: string) => string = (name) => name): string[] {
  const list = [""];
  while (cursor.bytes[cursor.at] !== 0) {
    const name = cursor.take(cursor.bytes.indexOf(0, cursor.at) - cursor.at);
    cursor.at++;
    list.push(rest(new TextDecoder().decode(name)));
  }
  cursor.at++;
  return list;
}

/** The rows of one source file's table, a list for each function. */
function* sequences(cursor: Cursor): Generator<Row[]> {
  cursor.take(9); // The version, the header's length, and three fields that Wasm does not use.
  const lineBase = cursor.byte() << 24 >> 24;
  const [lineRange, opcodeBase] = [cursor.byte(), cursor.byte()];
  const operandCounts = cursor.take(opcodeBase - 1);
  const folders = names(cursor);
  const files = names(cursor, (name) => {
    const [folder] = [folders[cursor.unsigned()], cursor.unsigned(), cursor.unsigned()];
    return (folder ? `${folder}/${name}` : name).replace(/^\.\//, "");
  });

  const start = (): Row => ({ address: 0, file: files[1], line: 1, column: 0 });
  let row = start();
  let rows: Row[] = [];
  while (!cursor.done) {
    const opcode = cursor.byte();
    if (opcode >= opcodeBase) {
      row.address += Math.floor((opcode - opcodeBase) / lineRange);
      row.line += lineBase + (opcode - opcodeBase) % lineRange;
      rows.push({ ...row });
    } else if (opcode === Opcode.Extended) {
      const operands = new Cursor(cursor.sized());
      const extended = operands.byte();
      if (extended === SET_ADDRESS) row.address = operands.fixed(operands.bytes.length - 1);
      if (extended === END_SEQUENCE) {
        yield [...rows, row];
        [rows, row] = [[], start()];
      }
    } else if (opcode === Opcode.Copy) rows.push({ ...row });
    else if (opcode === Opcode.AdvanceAddress) row.address += cursor.unsigned();
    else if (opcode === Opcode.AdvanceLine) row.line += cursor.signed();
    else if (opcode === Opcode.SetFile) row.file = files[cursor.unsigned()];
    else if (opcode === Opcode.SetColumn) row.column = cursor.unsigned();
    else if (opcode === Opcode.FixedAdvance) row.address += cursor.fixed(2);
    else if (opcode === Opcode.ConstantAdvance) {
      row.address += Math.floor((255 - opcodeBase) / lineRange);
    } else for (let left = operandCounts[opcode - 1]; left > 0; left--) cursor.unsigned();
  }
}

/** The place in the user's source of the instruction at `address` in the code section. */
export function placeOf(table: Uint8Array, address: number): Row | undefined {
  for (const cursor = new Cursor(table); !cursor.done;) {
    for (const rows of sequences(new Cursor(cursor.take(cursor.fixed(4))))) {
      if (address < rows[0].address || address >= rows.at(-1)!.address) continue;
      // Code that the optimiser has merged has line 0.
      return rows.findLast((row) =>
        row.address <= address && row.line > 0 && !row.file.startsWith(HEADER_FOLDER)
      );
    }
  }
}
