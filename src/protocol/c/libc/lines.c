/* The helpers in <cnetsupport.h> for reading a file of settings. */
#include <cnetsupport.h>

void remove_nl(char *line) { line[strcspn(line, "\r\n")] = 0; }

void remove_comment(char *line)
{
    remove_nl(line);
    for (bool quoted = false; *line && (quoted || *line != CHAR_COMMENT); line++) {
        quoted ^= *line == CHAR_DQUOTE;
    }
    *line = 0;
}

char *fgetmultiline(FILE *file, int *count)
{
    char *joined = NULL, *line = NULL;
    size_t size = 0, capacity = 0;
    for (bool continues = true; continues && getline(&line, &capacity, file) >= 0;) {
        if (count) ++*count;
        size_t length = strcspn(line, "\r\n");
        continues = length && line[length - 1] == '\\';
        length -= continues;
        joined = realloc(joined, size + length + 1);
        memcpy(joined + size, line, length);
        joined[size += length] = 0;
    }
    free(line);
    return joined;
}

char **tokenize(const char *line, int *ntokens, const char *separators)
{
    if (!separators) separators = " \t";
    char *copy = strndup(line, strcspn(line, "\r\n")), **tokens = malloc(sizeof *tokens);
    int count = 0;
    for (char *at = copy; *(at += strspn(at, separators));) {
        bool quoted = *at == CHAR_DQUOTE;
        at += quoted;
        size_t length = strcspn(at, quoted ? "\"" : separators);
        tokens = reallocarray(tokens, count + 2, sizeof *tokens);
        tokens[count++] = strndup(at, length);
        at += length + (at[length] != 0);
    }
    free(copy);
    tokens[count] = NULL;
    if (ntokens) *ntokens = count;
    return tokens;
}

void free_tokens(char **tokens)
{
    for (char **token = tokens; token && *token; token++) free(*token);
    free(tokens);
}
