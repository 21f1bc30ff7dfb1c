/* Hash tables with chained buckets, which double as the table fills. */
#include "container.h"

struct entry {
    struct entry *next;
    struct item item;
    char name[];
};

struct table {
    enum kind kind;
    size_t count;
    /* A power of two. */
    size_t bucket_count;
    struct entry **buckets;
};

#define AS_TABLE(handle) ((struct table *)container(handle, A_HASHTABLE, __func__))

/* The link that leads to this name's entry, or the empty one where it belongs. */
static struct entry **link_to(struct table *table, const char *name)
{
    /* FNV-1a. */
    uint32_t hash = 2166136261;
    for (const char *at = name; *at; at++) hash = (hash ^ (unsigned char)*at) * 16777619;
    struct entry **link = &table->buckets[(hash ^ hash >> 16) & (table->bucket_count - 1)];
    while (*link && strcmp((*link)->name, name) != 0) link = &(*link)->next;
    return link;
}

static void rehash(struct table *table, size_t bucket_count)
{
    struct table old = *table;
    table->bucket_count = bucket_count;
    table->buckets = calloc(bucket_count, sizeof *table->buckets);
    for (size_t i = 0; i < old.bucket_count; i++) {
        for (struct entry *entry; (entry = old.buckets[i]);) {
            old.buckets[i] = entry->next;
            entry->next = NULL;
            *link_to(table, entry->name) = entry;
        }
    }
    free(old.buckets);
}

static struct item unlink_entry(struct table *table, struct entry **link)
{
    struct entry *entry = *link;
    if (!entry) return (struct item){ NULL, 0 };
    struct item item = entry->item;
    *link = entry->next;
    free(entry);
    table->count--;
    return item;
}

HASHTABLE hashtable_new(int nbuckets)
{
    (void)nbuckets;
    struct table *table = calloc(1, sizeof *table);
    table->kind = A_HASHTABLE;
    rehash(table, 8);
    return table;
}

void hashtable_free(HASHTABLE handle)
{
    struct table *table = AS_TABLE(handle);
    for (size_t i = 0; i < table->bucket_count; i++) {
        while (table->buckets[i]) free(unlink_entry(table, &table->buckets[i]).bytes);
    }
    free(table->buckets);
    table->kind = NO_CONTAINER;
    free(table);
}

void hashtable_add(HASHTABLE handle, const char *name, const void *item, size_t len)
{
    struct table *table = AS_TABLE(handle);
    if (table->count == table->bucket_count) rehash(table, 2 * table->count);
    struct entry **link = link_to(table, name);
    if (!*link) {
        *link = calloc(1, sizeof **link + strlen(name) + 1);
        strcpy((*link)->name, name);
        table->count++;
    }
    /* The new item may be the old one, so it is copied first. */
    void *old = (*link)->item.bytes;
    (*link)->item = copy_item(item, len, __func__);
    free(old);
}

void *hashtable_find(HASHTABLE handle, const char *name, size_t *len)
{
    struct entry *entry = *link_to(AS_TABLE(handle), name);
    return show_item(entry ? entry->item : (struct item){ NULL, 0 }, len);
}

void *hashtable_remove(HASHTABLE handle, const char *name, size_t *len)
{
    struct table *table = AS_TABLE(handle);
    return show_item(unlink_entry(table, link_to(table, name)), len);
}

int hashtable_nitems(HASHTABLE handle) { return AS_TABLE(handle)->count; }
