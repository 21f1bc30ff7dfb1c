/**
 * Catches the uses of the first page of memory that Clang's NULL check misses. Natively they fault,
 * but Wasm allows them.
 *
 * @module
 */
import { splitList, valueOf } from "../ir/text.ts";

const SECOND_PAGE = "inttoptr (i64 4096 to ptr)";
const GUARD = `
define internal void @__denet_guard(ptr %address) alwaysinline {
  %valid = icmp uge ptr %address, ${SECOND_PAGE}
  br i1 %valid, label %onward, label %fault
fault:
  call void @__denet_null_pointer() nomerge
  unreachable
onward:
  ret void
}
`;

const DEFINITION = /^ {2}(%\S+) = (alloca|getelementptr) /;
const NULL_CHECK = /^( {2}%\S+ = icmp) ne ptr (%\S+), null(,.*!nosanitize.*)/;
const FAILED_CHECK = /^( {2}br i1) false(?=, label \S+, label %handler\.type_mismatch)/;
const ACCESS = /^ {2}(?:%\S+ = load|store) (volatile )?/;
const FIXED_ADDRESS = /^(?!%).*\b(null|inttoptr)\b/;

/** The address in a load, a store or a `getelementptr`, whose operands start at `from`. */
function addressIn(line: string, from: number): string {
  return valueOf(splitList(`${line})`, from).items[1]);
}

/**
 * Clang compares only the final address with NULL, which lets `null[5]` and `*(int *)8` pass, and
 * does not check a volatile access at all.
 */
export function checkNullPage(ir: string): string {
  /** For each computed address, the pointer that it starts from; undefined if that is a variable. */
  const origins = new Map<string, string | undefined>();
  const originOf = (address: string): string | undefined => {
    if (origins.has(address)) return origins.get(address);
    return address.startsWith("%") || FIXED_ADDRESS.test(address) ? address : undefined;
  };
  const rewrite = (line: string): string => {
    if (line === "}") origins.clear();
    const definition = DEFINITION.exec(line);
    if (definition) {
      const [{ length }, name, operation] = definition;
      origins.set(name, operation === "alloca" ? undefined : originOf(addressIn(line, length)));
      return line;
    }
    const check = NULL_CHECK.exec(line);
    if (check) {
      const origin = originOf(check[2]);
      return origin ? `${check[1]} uge ptr ${origin}, ${SECOND_PAGE}${check[3]}` : line;
    }
    // `&((T *)0)->member` is an old way to write offsetof. A real access is guarded below.
    if (FAILED_CHECK.test(line)) return line.replace(FAILED_CHECK, "$1 true");
    const access = ACCESS.exec(line);
    const origin = access && originOf(addressIn(line, access[0].length));
    if (!origin || (!access[1] && origin.startsWith("%"))) return line;
    return `  call void @__denet_guard(ptr ${origin})${/, !dbg !\d+/.exec(line) ?? ""}\n${line}`;
  };
  return ir.split("\n").map(rewrite).join("\n") + GUARD;
}
