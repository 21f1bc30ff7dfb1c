import assert from "node:assert/strict";
import {
  instructionOf,
  printCall,
  usesOf,
} from "../../../src/protocol/c/toolchain/ir/instruction.ts";
import { IrModule } from "../../../src/protocol/c/toolchain/ir/module.ts";
import { nameOf, operandOf } from "../../../src/protocol/c/toolchain/ir/syntax.ts";
import { link } from "../../../src/protocol/c/toolchain/link.ts";
import { stepsOf } from "../../../src/protocol/c/toolchain/passes/memory/accesses.ts";
import { refuseUncheckable } from "../../../src/protocol/c/toolchain/passes/memory/uncheckable.ts";

const FILE = String.raw`source_filename = "a.c"
target triple = "wasm64"
%struct.Frame = type { i8, i32, [3 x i16], ptr }
%packed = type <{ i8, i64 }>
@.str = private unnamed_addr constant [9 x i8] c"a, (b @c\00", align 1
@"caf\C3\A9" = internal global { ptr, i32 } { ptr @.str, i32 1 }, section "x, y", align 8, !dbg !3
@nodeinfo = external global %struct.Frame
declare i32 @printf(ptr noundef, ...) #0
define internal signext i8 @f(ptr noundef byval(%struct.Frame) align 8 %frame, i32 %n) #0 !dbg !2 {
entry:
  switch i32 %n, label %done [
    i32 1, label %done
  ], !dbg !3
done:                                             ; preds = %entry
    #dbg_declare(ptr %frame, !3, !DIExpression(), !3)
  ret i8 0, !dbg !3
}
attributes #0 = { nounwind "a b"="c, d" }
!1 = !DIFile(filename: "./caf\C3\A9, \22x\22.c", directory: "")
!2 = distinct !DISubprogram(name: "f", file: !1, retainedNodes: !4, flags: A | B)
!3 = !DILocation(line: 7, column: 2, scope: !2)
!4 = !{!1, null, !3}
`;

Deno.test("a file is read into its parts, and printed as it was", () => {
  const module = new IrModule(FILE);
  assert.equal(`${module}`, FILE);
  assert.deepEqual(
    module.globals.map(({ name, kind, initializer }) => [nameOf(name), kind, initializer]),
    [
      [".str", "constant", String.raw`c"a, (b @c\00"`],
      ["café", "global", "{ ptr @.str, i32 1 }"],
      ["nodeinfo", "global", ""],
    ],
  );
  const [{ type, parameters, body }] = module.definitions;
  assert.deepEqual([type, parameters.map(({ value }) => value)], ["i8", ["%frame", "%n"]]);
  assert.deepEqual(body.map(({ operation }) => operation), [
    "switch",
    "label",
    "#dbg_declare",
    "ret",
  ]);
  assert.deepEqual(module.placeOf(body[0]), { file: 'café, "x".c', line: 7, column: 2 });
  assert.deepEqual(module.metadata.list("!4").map(({ kind }) => kind), ["DIFile", "DILocation"]);
});

Deno.test("types have wasm64's sizes", () => {
  const { shapeOf } = new IrModule(FILE);
  const types = ["%struct.Frame", "%packed", "[2 x %packed]", "i1", "i128", "<3 x float>", "{}"];
  assert.deepEqual(types.map((type) => shapeOf(type).size), [24, 9, 18, 1, 16, 16, 0]);
  assert.deepEqual(shapeOf("%struct.Frame").members.map(({ offset }) => offset), [0, 4, 8, 16]);
  assert.throws(() => shapeOf("x86_amx"), /the type 'x86_amx'/);
});

Deno.test("each form of call gives its callee and arguments, and prints as it was", () => {
  const element = "getelementptr inbounds (i8, ptr @a, i64 4)";
  for (
    const [text, callee, ...values] of [
      ["call void @f()", "@f"],
      [
        `%r = call i32 (ptr, ...) @printf(ptr noundef ${element}, i32 1) #2, !dbg !3`,
        "@printf",
        element,
        "1",
      ],
      ["%r = musttail call noalias align 8 ptr %p(ptr dereferenceable(4) null)", "%p", "null"],
      [
        "%r = call nnan { i32, i1 } @g({ i8, i8 } { i8 1, i8 2 }) memory(none)",
        "@g",
        "{ i8 1, i8 2 }",
      ],
      ['call void @"a (b"(<2 x i8> splat (i8 1))', '@"a (b"', "splat (i8 1)"],
      ["call void inttoptr (i64 8 to ptr)(i32 1)", "inttoptr (i64 8 to ptr)", "1"],
      [
        'call void asm sideeffect "a, (", "r"(i32 %x) #1, !srcloc !2',
        'asm sideeffect "a, (", "r"',
        "%x",
      ],
    ]
  ) {
    const { call } = instructionOf(`  ${text}`);
    assert.deepEqual([call.callee, ...call.args.map(({ value }) => value)], [callee, ...values]);
    assert.equal(printCall(call), `  ${text}`);
  }
  assert.deepEqual(operandOf("ptr addrspace(1) align 4 %p"), {
    type: "ptr addrspace(1)",
    attributes: ["align", "4"],
    value: "%p",
  });
  assert.deepEqual(usesOf(instructionOf('  %a = call i8 asm "%b @c", ""(ptr @d, i8 %e)')), [
    "@d",
    "%e",
  ]);
});

Deno.test("every access is found, with where its address came from", () => {
  const steps = stepsOf(
    [
      "%v = alloca %struct.Frame, align 8",
      "%p = getelementptr inbounds nuw %struct.Frame, ptr %v, i32 0, i32 2, i64 1, !dbg !3",
      "%x = load volatile i16, ptr %p, align 2",
      'store atomic i32 1, ptr getelementptr (i8, ptr @g, i64 4) syncscope("a") seq_cst, align 4',
      "%y = atomicrmw volatile add ptr %p, i8 1 monotonic, align 1",
      "%z = cmpxchg weak ptr %p, i64 0, i64 1 acq_rel acquire, align 8",
      "call void @llvm.memcpy.p0.p0.i64(ptr align 8 %v, ptr @g, i64 %n, i1 false)",
      "musttail call void @f(ptr byval(%packed) align 1 %v, ptr %p)",
      "store ptr %p, ptr @g",
      "%i = ptrtoint ptr %p to i64",
    ].map((text) => instructionOf(`  ${text}`)),
    new IrModule(FILE).shapeOf,
  );
  assert.deepEqual(
    steps.map(({ accesses, escapes }) =>
      [
        ...accesses.map(({ isWrite, size, origin, offset }) =>
          `${isWrite ? "write" : "read"} ${size} at ${origin}+${offset}`
        ),
        ...escapes.map((origin) => `lose ${origin}`),
      ].join(", ")
    ),
    [
      "",
      "",
      "read 2 at %v+10",
      "write 4 at @g+4",
      "write 1 at %v+10",
      "write 8 at %v+10",
      "read %n at @g+0, write %n at %v+0",
      "read 9 at %v+0, lose %v",
      "write 8 at @g+0, lose %v",
      "lose %v",
    ],
  );
});

Deno.test("what is not understood is refused by name", async () => {
  const inFunction = (line) => `define void @f(ptr %p) {\nentry:\n  ${line}\n}\n`;
  await assert.rejects(
    link([{ path: "a.c", ir: inFunction("%x = teleport ptr %p") }], {}, undefined),
    { name: "InputError", message: /^a\.c: error: .* the instruction 'teleport'/ },
  );
  assert.throws(() => new IrModule("uselistorder ptr @a, { 1, 0 }"), /starts 'uselistorder'/);
  assert.throws(() => new IrModule("@a = mystery i8 0"), /definition of '@a'/);
  assert.throws(() => new IrModule("define void @f() {\n"), /does not end/);
  const check = (line) => () => refuseUncheckable("a.c", new IrModule(inFunction(line)));
  assert.throws(check("%x = va_arg ptr %p, i32"), /cannot be checked .* 'va_arg'/);
  assert.throws(check("call void @llvm.novel.store(ptr %p)"), /cannot be checked .*llvm\.novel/);
  assert.throws(check("%x = load i8, ptr addrspace(1) @t"), /an address space/);
  assert.throws(check(String.raw`call void @"\01__checker_leave"()`), /starts with __checker_/);
  check("%x = call i32 @llvm.ctpop.i32(i32 1)")();
  check('call void asm sideeffect "", "~{memory}"()')();
});
