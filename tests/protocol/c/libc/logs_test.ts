import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../../../support.ts";
import { Folder, PAIR } from "../harness.ts";

const SOURCE = `#include <cnet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
static char *how, path[999], moved[999];

static long note(int number) {
    FILE *log = fopen(path, "a");
    fprintf(log, "%d\\n", number);
    long end = ftell(log);
    fclose(log);
    return end;
}

static long size_of(const char *name) {
    struct stat status;
    return stat(name, &status) ? -1 : status.st_size;
}

static void look_on(void) {
    FILE *kept = fopen(path, "a");
    fputs("k\\n", kept);
    note(1);
    printf("%ld ", note(2));
    printf("%ld %ld ", ftell(kept), size_of(path));
    note(3);
    FILE *reader = fopen(path, "r");
    note(4);
    char text[99] = "";
    printf("%d ", (int)fread(text, 1, sizeof text, reader));
    note(5);
    fclose(fopen(path, "w"));
    printf("%ld ", note(6));
    note(7);
    rename(path, moved);
    fputs("k\\n", kept);
    printf("%ld %ld", note(8), size_of(moved));
}

EVENT_HANDLER(reboot_node) {
    if (nodeinfo.nodenumber > 0) return;
    char **args = (char **)data;
    while (args[2]) args++;
    how = args[0];
    sprintf(path, "%s/%s", args[1], how);
    sprintf(moved, "%s.old", path);
    if (!strcmp(how, "look")) return look_on();
    for (int number = 0; number < 50000; number++) note(number);
    if (!strcmp(how, "crash")) abort();
    if (!strcmp(how, "hang")) for (;;);
}`;

Deno.test("what C appends is in order, seen by its other calls, and kept after a failure", async () => {
  using folder = new Folder({ "protocol.c": SOURCE });
  const allow = [`read=${folder.path} write=${folder.path}`];
  const run = (how) => folder.run(PAIR, { args: [how, folder.path], allow });
  const read = (name) => Deno.readTextFileSync(folder.at(name));

  const { output, failure } = await run("look");
  assert.equal(failure, undefined);
  assert.equal(output, "6 2 6 10 2 2 6");
  assert.deepEqual([read("look"), read("look.old")], ["8\n", "6\n7\nk\n"]);

  const all = Array.from({ length: 50_000 }, (_, number) => `${number}\n`).join("");
  assert.equal((await run("end")).failure, undefined);
  assert.equal(read("end"), all);
  assert.equal((await run("crash")).failure?.kind, "signal");
  assert.equal(read("crash"), all);
  // In a process of its own, since nothing else ends the loop.
  folder.write("NET", PAIR);
  const words = ["-WT", "--allow", ...allow, "-m", "0.02", folder.at("NET"), "hang", folder.path];
  const { stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", join(ROOT, "cli.ts"), ...words],
  }).output();
  assert.match(new TextDecoder().decode(stderr), /time limit exceeded/);
  assert.equal(read("hang"), all);
});
