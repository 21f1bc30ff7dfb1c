import assert from "node:assert/strict";
import { denet, folderWith } from "../support.ts";

Deno.test("a crash in C is replayed to find its memory mistake, unless it has used a file", async () => {
  using folder = folderWith({
    "NET": "host a { wan to b } host b { }",
    "protocol.c": `#include <cnet.h>
      #include <stdlib.h>
      #include <string.h>
      EVENT_HANDLER(reboot_node) {
        if (((char **)data)[1]) fputs("once", fopen("log", "a"));
        char *volatile small = malloc(8), *volatile next = malloc(8);
        memset(small, 1, 64);
        free(next);
      }`,
  });
  const quiet = await denet("-W -T -q -e 1s NET", { cwd: folder.path });
  assert.match(
    quiet.stderr,
    /protocol.c:8[^]*add --sanitize\n\n.*replay[^]*line 7.*\nmemset wrote 64/,
  );
  const logging = await denet("-W -T -q -e 1s NET log", { cwd: folder.path });
  assert.match(logging.stderr, /add --sanitize\n$/);
  assert.deepEqual([logging.code, folder.read("log")], [quiet.code, "once"]);
});
