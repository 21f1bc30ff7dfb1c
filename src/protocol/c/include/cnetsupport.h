/*
 * Containers and small utilities for protocols.
 *
 * A container stores its own copy of each item. Peeking and finding return that copy; removing
 * hands it over, for the caller to free. Each `size_t *len` receives the item's size, unless NULL.
 */
#ifndef _CNETSUPPORT_H_
#define _CNETSUPPORT_H_

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

__BEGIN_DECLS

/* First in, first out. An empty queue gives NULL. */
typedef void *QUEUE;
QUEUE queue_new(void);
void queue_free(QUEUE queue);
void queue_add(QUEUE queue, const void *item, size_t len);
void *queue_peek(QUEUE queue, size_t *len);
void *queue_remove(QUEUE queue, size_t *len);
int queue_nitems(QUEUE queue);

/* Items by position, from 0. Removal closes the gap. A bad position gives NULL or does nothing. */
typedef void *VECTOR;
VECTOR vector_new(void);
void vector_free(VECTOR vector);
void vector_append(VECTOR vector, const void *item, size_t len);
void vector_replace(VECTOR vector, int position, const void *item, size_t len);
void *vector_peek(VECTOR vector, int position, size_t *len);
void *vector_remove(VECTOR vector, int position, size_t *len);
int vector_nitems(VECTOR vector);

/* Items by name. Adding a name again replaces its item. The table grows, so nbuckets may be 0. */
typedef void *HASHTABLE;
HASHTABLE hashtable_new(int nbuckets);
void hashtable_free(HASHTABLE table);
void hashtable_add(HASHTABLE table, const char *name, const void *item, size_t len) __nonnull((2));
void *hashtable_find(HASHTABLE table, const char *name, size_t *len) __nonnull((2));
void *hashtable_remove(HASHTABLE table, const char *name, size_t *len) __nonnull((2));
int hashtable_nitems(HASHTABLE table);

#define CHAR_COMMENT '#'
#define CHAR_DQUOTE '"'

/* The next line, allocated, joined to those after it by final backslashes. Counts lines read. */
char *fgetmultiline(FILE *file, int *count) __nonnull((1));
/* Splits at separators (NULL means space and tab), keeping "quoted text" whole. Ends with NULL. */
char **tokenize(const char *line, int *ntokens, const char *separators) __nonnull((1));
void free_tokens(char **tokens);
/* Cut the line at its end; the second also at a # outside double quotes. */
void remove_nl(char *line) __nonnull((1));
void remove_comment(char *line) __nonnull((1));

#define MD5_BYTELEN 16
#define MD5_STRLEN 32

/* Writes MD5_BYTELEN bytes to digest, and returns it. */
void *MD5_buffer(const char *bytes, size_t len, void *digest) __nonnull((3));
/* These return hexadecimal text, which the next call overwrites. */
char *MD5_format(const void *digest) __nonnull((1));
char *MD5_str(const char *text) __nonnull((1));
char *MD5_file(const char *name) __nonnull((1));

/* Metres over the Earth's surface between two points given in degrees. */
double haversine(double lat1, double lon1, double lat2, double lon2);

__END_DECLS

#endif
