// Numbers and NIC addresses to and from text.
#include <cnet64bits.h>
#include <ctype.h>

#include "runtime.h"

char *int64_L2A(CnetInt64 number, int commas) {
    static char buffers[4][sizeof "-9,223,372,036,854,775,808"];
    static unsigned turn;
    char *text = buffers[turn++ % COUNT(buffers)] + sizeof *buffers - 1;
    uint64_t rest = number < 0 ? -(uint64_t)number : number;
    *text = '\0';
    for (int digits = 0; digits == 0 || rest > 0; digits++, rest /= 10) {
        if (commas && digits > 0 && digits % 3 == 0) *--text = ',';
        *--text = '0' + rest % 10;
    }
    if (number < 0) *--text = '-';
    return text;
}

CnetInt64 int64_A2L(const char *text) {
    while (isspace(*text)) text++;
    bool negative = *text == '-';
    if (negative || *text == '+') text++;
    uint64_t number = 0;
    for (; isdigit(*text) || *text == ','; text++) {
        if (*text != ',') number = number * 10 + (*text - '0');
    }
    return negative ? -number : number;
}

char *CNET_format64(int64_t number) { return int64_L2A(number, CNET_get_commas()); }
bool CNET_get_commas(void) { return word(Word_Commas); }
bool CNET_set_commas(bool on) { return core_set_commas(on); }

int CNET_format_nicaddr(char *text, const CnetNICaddr nicaddr) {
    if (!text || !nicaddr) return refuse(NULL_ARGUMENT(FormatNicAddress, text ? 1 : 0));
    for (int i = 0; i < LEN_NICADDR; i++) text += sprintf(text, i ? ":%02x" : "%02x", nicaddr[i]);
    return 0;
}

static bool parse_nicaddr(CnetNICaddr nicaddr, const char *text) {
    for (int i = 0; i < LEN_NICADDR; i++) {
        if (!isxdigit(text[0]) || !isxdigit(text[1])) return false;
        nicaddr[i] = strtol((char[]){text[0], text[1], '\0'}, NULL, 16);
        text += text[2] == ':' || text[2] == '-' ? 3 : 2;
    }
    return *text == '\0';
}

int CNET_parse_nicaddr(CnetNICaddr nicaddr, const char *text) {
    if (nicaddr && text && parse_nicaddr(nicaddr, text)) return 0;
    if (nicaddr) memset(nicaddr, 0, LEN_NICADDR);
    if (!nicaddr || !text) return refuse(NULL_ARGUMENT(ParseNicAddress, nicaddr ? 1 : 0));
    return refuse(core_fail(Call_ParseNicAddress, ER_BADARG, Reason_NotNicAddress, 0));
}
