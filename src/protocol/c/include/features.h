/* What the other headers share. */
#ifndef _FEATURES_H
#define _FEATURES_H

#ifdef __cplusplus
#define __BEGIN_DECLS extern "C" {
#define __END_DECLS }
#else
#define __BEGIN_DECLS
#define __END_DECLS
#endif

#define __nonnull(positions) __attribute__((__nonnull__ positions))
#define __noreturn __attribute__((__noreturn__))
#define __shared __attribute__((__visibility__("default")))
#define __prints(format, first) __attribute__((__format__(__printf__, format, first)))
#define __scans(format, first) __attribute__((__format__(__scanf__, format, first)))
#define __does_not_wait \
    __attribute__((__deprecated__("time stands still in a handler; use CNET_start_timer")))

/*
 * Marks a name that a program may take for itself, since strict C99 or older C leaves it free.
 * Compiling with -D__own_NAME moves our declaration of NAME out of the way.
 */
#define __optional(name) __optional_test(__own_##name, __library_##name, name)
#define __optional_test(flag, moved, name) __optional_paste(flag, moved, name)
#define __optional_paste(flag, moved, name) __optional_split(__optional_comma_##flag moved, name, 0)
#define __optional_comma_1 0,
#define __optional_split(first, name, end) __optional_second(first, name, end)
#define __optional_second(first, second, ...) second

/* For programs that hold declarations pasted from glibc's headers. */
#define __THROW
#define __THROWNL
#define __wur
#define __attribute_malloc__
#define __attribute_pure__
typedef long __ssize_t;
typedef long __off_t;

#endif
