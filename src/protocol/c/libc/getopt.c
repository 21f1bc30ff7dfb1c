/* Option parsing, for reboot arguments. As in POSIX, options end at the first other argument. */
#include <getopt.h>
#include <stdio.h>
#include <string.h>

#include "internal.h"

char *optarg;
int optind = 1, opterr = 1, optopt = '?';

/* The rest of a cluster such as -abc. */
static char *cluster;

struct parse {
    int count;
    char *const *words;
    /* The caller wants no messages, and ':' for a missing argument. */
    bool silent;
};

static int complain(const struct parse *parse, int result, const char *format, const char *option)
{
    if (opterr && !parse->silent) fprintf(stderr, format, parse->words[0], option);
    return parse->silent ? result : '?';
}

static int short_option(const struct parse *parse, const char *letters)
{
    char name[] = { *cluster++, 0 };
    const char *known = *name == ':' ? NULL : strchr(letters, *name);
    bool takes_argument = known && known[1] == ':';
    if (takes_argument && *cluster) optarg = cluster;
    if (takes_argument || !*cluster) cluster = NULL, optind++;

    bool needs_word = takes_argument && !optarg && known[2] != ':';
    if (known && (!needs_word || optind < parse->count)) {
        if (needs_word) optarg = parse->words[optind++];
        return (unsigned char)*name;
    }
    optopt = *name;
    if (known) return complain(parse, ':', "%s: option requires an argument -- '%s'\n", name);
    return complain(parse, '?', "%s: invalid option -- '%s'\n", name);
}

/* The option with this name, or the only one whose name starts with it. */
static const struct option *find(const struct option *options, const char *name, size_t length)
{
    const struct option *found = NULL;
    int matches = 0;
    for (; options->name; options++) {
        if (strncmp(options->name, name, length) != 0) continue;
        if (!options->name[length]) return options;
        found = options;
        matches++;
    }
    return matches == 1 ? found : NULL;
}

static int long_option(const struct parse *parse, const struct option *options, int *position)
{
    char *name = parse->words[optind++] + 2, *equals = strchrnul(name, '=');
    const struct option *option = find(options, name, equals - name);
    optopt = option ? option->val : 0;
    if (!option) return complain(parse, '?', "%s: unrecognized option '--%s'\n", name);
    if (*equals && option->has_arg == no_argument) {
        return complain(parse, '?', "%s: option '--%s' doesn't allow an argument\n", option->name);
    }
    if (*equals) {
        optarg = equals + 1;
    } else if (option->has_arg == required_argument) {
        if (optind >= parse->count) {
            return complain(parse, ':', "%s: option '--%s' requires an argument\n", option->name);
        }
        optarg = parse->words[optind++];
    }
    if (position) *position = option - options;
    if (!option->flag) return option->val;
    *option->flag = option->val;
    return 0;
}

int getopt_long(int count, char *const words[], const char *letters, const struct option *options,
                int *position)
{
    letters += *letters == '+';
    struct parse parse = { count, words, *letters == ':' };
    optarg = NULL;
    if (optind <= 0) optind = 1, cluster = NULL;
    char *word = optind < count ? words[optind] : NULL;
    if (!word || word[0] != '-' || !word[1]) return -1;
    if (strcmp(word, "--") == 0) return optind++, -1;

    /* A cluster that was left half read belongs to an earlier parse. */
    if (cluster <= word || cluster >= word + strlen(word)) {
        if (options && word[1] == '-') return long_option(&parse, options, position);
        cluster = word + 1;
    }
    return short_option(&parse, letters);
}

int getopt(int count, char *const words[], const char *letters)
{
    return getopt_long(count, words, letters, NULL, NULL);
}
