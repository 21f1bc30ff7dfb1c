/* Environment variables. Changes stay here, and never reach the host's own environment. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "system.h"

static struct variable {
    struct variable *next;
    char *name;
    /* NULL when unset. Never freed, since a protocol may still hold it. */
    char *value;
} *variables;

/* NULL if the name is not one that a variable can have. */
static struct variable *find(const char *name)
{
    if (!*name || strchr(name, '=')) return NULL;
    for (struct variable *known = variables; known; known = known->next) {
        if (strcmp(known->name, name) == 0) return known;
    }
    long length = __system_getenv(name, NULL, 0);
    char *value = length < 0 ? NULL : calloc(length + 1, 1);
    if (value) __system_getenv(name, value, length);
    struct variable *added = malloc(sizeof *added);
    *added = (struct variable){ variables, strdup(name), value };
    return variables = added;
}

char *getenv(const char *name)
{
    struct variable *variable = find(name);
    return variable ? variable->value : NULL;
}

static int assign(const char *name, const char *value, int overwrite)
{
    struct variable *variable = find(name);
    if (!variable) {
        errno = EINVAL;
        return -1;
    }
    if (overwrite || !variable->value) variable->value = value ? strdup(value) : NULL;
    return 0;
}

int setenv(const char *name, const char *value, int overwrite)
{
    return assign(name, value, overwrite);
}

int unsetenv(const char *name) { return assign(name, NULL, 1); }
