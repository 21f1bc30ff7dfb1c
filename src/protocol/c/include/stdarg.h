#ifndef _STDARG_H
#define _STDARG_H

typedef __builtin_va_list va_list;
typedef __builtin_va_list __gnuc_va_list;

/* Callers give every variadic argument 8 bytes, as x86-64 does, where Wasm would give an int 4. */
static __inline__ __attribute__((__always_inline__, __nodebug__)) va_list *
__va_next_slot(va_list *__list)
{
    *__list = (va_list)(((unsigned long)*__list + 7) & ~7UL);
    return __list;
}

#define va_start(list, ...) __builtin_va_start(list, __VA_ARGS__)
#define va_arg(list, type) __builtin_va_arg(*__va_next_slot(&(list)), type)
#define va_copy(to, from) __builtin_va_copy(to, from)
#define va_end(list) __builtin_va_end(list)

#endif
