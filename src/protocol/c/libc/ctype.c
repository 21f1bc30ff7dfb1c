/* Character classes of the "C" locale. */
#include <ctype.h>

#include "internal.h"

int isascii(int c) { return (unsigned)c < 128; }
int isdigit(int c) { return is_digit(c); }
int isxdigit(int c) { return digit_value(c) < 16; }
int isalnum(int c) { return digit_value(c) < 36; }
int islower(int c) { return (unsigned)c - 'a' < 26; }
int isupper(int c) { return lower(c) != c; }
int isalpha(int c) { return islower(lower(c)); }
int isspace(int c) { return is_space(c); }
int isblank(int c) { return c == ' ' || c == '\t'; }
int isprint(int c) { return c >= ' ' && c <= '~'; }
int isgraph(int c) { return isprint(c) && c != ' '; }
int iscntrl(int c) { return isascii(c) && !isprint(c); }
int ispunct(int c) { return isgraph(c) && !isalnum(c); }
int tolower(int c) { return lower(c); }
int toupper(int c) { return islower(c) ? c - ('a' - 'A') : c; }
int toascii(int c) { return c & 127; }
