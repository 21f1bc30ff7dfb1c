/* <cnetsupport.h>, which has no native counterpart to record from. */
#include "common.h"
#include <cnetsupport.h>

/* Applies random operations to each container and to a plain array, and counts disagreements. */
static void containers(void)
{
    static int listed[4000], named[300];
    int count = 0, names = 0, added = 0, taken = 0, wrong = 0;
    QUEUE queue = queue_new();
    VECTOR vector = vector_new();
    HASHTABLE table = hashtable_new(1);
    for (int step = 1; step <= COUNT(listed); step++) {
        int at = below(count + 2) - 1, key = below(COUNT(named)), *item;
        bool valid = at >= 0 && at < count;
        char name[8];
        size_t size = 99;
        sprintf(name, "%d", key);
        if (below(5) < 3) {
            added++;
            queue_add(queue, &added, sizeof added);
            vector_append(vector, &step, sizeof step);
            listed[count++] = step;
            vector_replace(vector, at < 0 ? count : at, &key, sizeof key);
            if (at >= 0) listed[at] = key;
            hashtable_add(table, name, &step, sizeof step);
            names += !named[key];
            named[key] = step;
        } else {
            item = queue_remove(queue, NULL);
            wrong += taken < added ? *item != ++taken : item != NULL;
            free(item);
            item = vector_remove(vector, at, &size);
            wrong += valid ? *item != listed[at] || size != sizeof *item : item || size != 99;
            if (valid) memmove(listed + at, listed + at + 1, (--count - at) * sizeof *listed);
            free(item);
            item = hashtable_remove(table, name, &size);
            wrong += named[key] ? *item != named[key] || size != sizeof *item : item || size;
            names -= named[key] != 0;
            named[key] = 0;
            free(item);
        }
        wrong += queue_nitems(queue) != added - taken || vector_nitems(vector) != count;
        wrong += hashtable_nitems(table) != names || !hashtable_find(table, name, NULL) != !named[key];
    }
    for (int i = 0; i < count; i++) wrong += *(int *)vector_peek(vector, i, NULL) != listed[i];
    queue_free(queue);
    vector_free(vector);
    hashtable_free(table);
    say("%d wrong\n", wrong);
}

static void settings(void)
{
    FILE *file = fopen("settings", "r");
    int lines = 0, count;
    for (char *line; (line = fgetmultiline(file, &lines)); free(line)) {
        remove_comment(line);
        char **tokens = tokenize(line, &count, NULL);
        say("line %d, %d:", lines, count);
        for (char **token = tokens; *token; token++) say(" <%s>", *token);
        say("\n");
        free_tokens(tokens);
    }
    say("%s\n", tokenize("a b,,c\nd", NULL, ",")[1]);
}

static void support(void)
{
    containers();
    settings();
    say("%.0f %.0f\n", haversine(0, 0, 0, 1), haversine(90, 0, -90, 0));
}

static void digests(void)
{
    char text[131] = "";
    for (int length = 0; length < 130; text[length++] = 'x') say("%s\n", MD5_str(text));
    say("%s\n", MD5_file("large"));
    say("%s\n", MD5_file("missing"));
}
