/* Queues and vectors. Both are a ring of items, so that removal is quick at either end. */
#include "container.h"

struct sequence {
    enum kind kind;
    size_t first, count;
    /* A power of two, or 0. */
    size_t capacity;
    struct item *items;
};

#define AS_QUEUE(handle) ((struct sequence *)container(handle, A_QUEUE, __func__))
#define AS_VECTOR(handle) ((struct sequence *)container(handle, A_VECTOR, __func__))

static struct sequence *create(enum kind kind)
{
    struct sequence *list = calloc(1, sizeof *list);
    list->kind = kind;
    return list;
}

static struct item *slot(struct sequence *list, size_t position)
{
    return &list->items[(list->first + position) & (list->capacity - 1)];
}

static void destroy(struct sequence *list)
{
    for (size_t i = 0; i < list->count; i++) free(slot(list, i)->bytes);
    free(list->items);
    list->kind = NO_CONTAINER;
    free(list);
}

static void append(struct sequence *list, struct item item)
{
    if (list->count == list->capacity) {
        list->capacity = list->count ? 2 * list->count : 4;
        list->items = reallocarray(list->items, list->capacity, sizeof item);
        /* Items that had wrapped round now follow the rest. */
        memcpy(list->items + list->count, list->items, list->first * sizeof item);
    }
    *slot(list, list->count++) = item;
}

static void *peek(struct sequence *list, size_t position, size_t *size)
{
    return position < list->count ? show_item(*slot(list, position), size) : NULL;
}

static void *take(struct sequence *list, size_t position, size_t *size)
{
    void *bytes = peek(list, position, size);
    if (!bytes) return NULL;
    list->count--;
    if (position <= list->count / 2) {
        for (size_t i = position; i > 0; i--) *slot(list, i) = *slot(list, i - 1);
        list->first = slot(list, 1) - list->items;
    } else {
        for (size_t i = position; i < list->count; i++) *slot(list, i) = *slot(list, i + 1);
    }
    return bytes;
}

QUEUE queue_new(void) { return create(A_QUEUE); }
void queue_free(QUEUE queue) { destroy(AS_QUEUE(queue)); }
void *queue_peek(QUEUE queue, size_t *len) { return peek(AS_QUEUE(queue), 0, len); }
void *queue_remove(QUEUE queue, size_t *len) { return take(AS_QUEUE(queue), 0, len); }
int queue_nitems(QUEUE queue) { return AS_QUEUE(queue)->count; }

void queue_add(QUEUE queue, const void *item, size_t len)
{
    append(AS_QUEUE(queue), copy_item(item, len, __func__));
}

VECTOR vector_new(void) { return create(A_VECTOR); }
void vector_free(VECTOR vector) { destroy(AS_VECTOR(vector)); }
int vector_nitems(VECTOR vector) { return AS_VECTOR(vector)->count; }

void vector_append(VECTOR vector, const void *item, size_t len)
{
    append(AS_VECTOR(vector), copy_item(item, len, __func__));
}

void vector_replace(VECTOR vector, int position, const void *item, size_t len)
{
    void *old = peek(AS_VECTOR(vector), position, NULL);
    if (!old) return;
    *slot(vector, position) = copy_item(item, len, __func__);
    free(old);
}

void *vector_peek(VECTOR vector, int position, size_t *len)
{
    return peek(AS_VECTOR(vector), position, len);
}

void *vector_remove(VECTOR vector, int position, size_t *len)
{
    return take(AS_VECTOR(vector), position, len);
}
