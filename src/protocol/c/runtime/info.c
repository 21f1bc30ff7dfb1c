// What a node can learn of itself and its links.
#include "runtime.h"

enum { C_SEGMENTS = 1 };

CnetNICaddr NICADDR_ZERO, NICADDR_BCAST = {0xff, 0xff, 0xff, 0xff, 0xff, 0xff};

static CnetTime in_own_unit(const Node *node, CnetTime usecs) {
    if (node->dialect != DIALECT_1_7) return usecs;
    return usecs > 0 && usecs < 1000 ? 1 : usecs / 1000;
}

static void describe_link(Node *node, int number, int link) {
    CnetLinkInfo *info = &node->links[link];
#define FIELD(name) core_link_value(number, link, LinkField_##name)
    info->linktype = FIELD(Kind);
    info->linkup = FIELD(Up);
    info->promiscuous = FIELD(Promiscuous);
    info->bandwidth = FIELD(Bandwidth);
    info->mtu = FIELD(Mtu);
    info->propagationdelay = in_own_unit(node, FIELD(PropagationDelay));
    info->costperbyte = FIELD(CostPerByte);
    info->costperframe = FIELD(CostPerFrame);
    uint64_t address = FIELD(NicAddress);
#undef FIELD
    for (int i = LEN_NICADDR; i-- > 0; address >>= 8) info->nicaddr[i] = address;
}

static void name_links(Node *node) {
    static const char *const kinds[] = {"lo", "wan", "lan", "wlan"};
    int counts[COUNT(kinds)] = {0};
    for (CnetLinkInfo *link = node->links; link <= node->links + node->info.nlinks; link++) {
        CnetLinkType kind = link->linktype;
        snprintf(link->linkname, MAX_LINKNAME_LEN, kind ? "%s%d" : "%s", kinds[kind], counts[kind]++);
    }
}

void describe(Node *node, int number) {
    CnetNodeInfo *info = &node->info;
#define FIELD(name) core_node_value(number, NodeField_##name)
    info->nodetype = FIELD(Kind);
    info->nodenumber = number;
    info->address = (int64_t)FIELD(Address);
    info->nlinks = FIELD(LinkCount);
    info->messagerate = in_own_unit(node, FIELD(MessageRate));
    info->minmessagesize = FIELD(MinMessageSize);
    info->maxmessagesize = FIELD(MaxMessageSize);
#undef FIELD
    if (node->text) strncpy(info->nodename, node->text, MAX_NODENAME_LEN - 1);
    bool is_new = !node->links;
    if (is_new) node->links = allocate((info->nlinks + 1) * sizeof *node->links);
    for (int link = 0; link <= info->nlinks; link++) describe_link(node, number, link);
    if (is_new) name_links(node);
}

int CNET_set_nicaddr(int link, const CnetNICaddr nicaddr) {
    uint64_t address = 0;
    for (int i = 0; nicaddr && i < LEN_NICADDR; i++) address = address << 8 | nicaddr[i];
    if (!nicaddr) core_explain_stand_in(Reason_NullPointer, 1);
    int result = core_set_nic_address(link, address);
    if (result == 0) describe_link(current, word(Word_Node), link);
    TRACE(SetNicAddress, result, link, pointer(nicaddr), nicaddr ? (double)address : NAN);
    return status(result);
}

int CNET_set_promiscuous(int link, int on) {
    int result = core_set_promiscuous(link, on != 0);
    if (result == 0) describe_link(current, word(Word_Node), link);
    TRACE(SetPromiscuous, result, link, on);
    return status(result);
}

int CNET_get_nodestats(CnetNodeStats *stats) {
    int result = stats ? 0 : NULL_ARGUMENT(GetNodeStats, 0);
    for (int i = 0; result == 0 && i < sizeof *stats / sizeof(int64_t); i++) {
        ((int64_t *)stats)[i] = core_node_value(word(Word_Node), NodeField_Events + i);
    }
    TRACE(GetNodeStats, result, pointer(stats));
    return status(result);
}

int CNET_get_linkstats(int link, CnetLinkStats *stats) {
    int result = core_check_link(link);
    if (result == 0 && !stats) result = NULL_ARGUMENT(GetLinkStats, 1);
    for (int i = 0; result == 0 && i < sizeof *stats / sizeof(int64_t); i++) {
        ((int64_t *)stats)[i] = core_link_value(word(Word_Node), link, LinkField_TxFrames + i);
    }
    TRACE(GetLinkStats, result, link, pointer(stats));
    return status(result);
}

static int64_t queue_value(int link, int field) {
    double found = core_link_value(word(Word_Node), link, field);
    return found < INFINITY ? found : -1;
}

int CNET_get_queueinfo(int link, CnetQueueInfo *info) {
    int result = core_check_queue(link);
    if (result < 0) return refuse(result);
    if (!info) return refuse(NULL_ARGUMENT(GetQueueInfo, 1));
    info->frames = queue_value(link, LinkField_QueuedFrames);
    info->bytes = queue_value(link, LinkField_QueuedBytes);
    info->maxframes = queue_value(link, LinkField_QueueFrameLimit);
    info->maxbytes = queue_value(link, LinkField_QueueByteLimit);
    info->drops = queue_value(link, LinkField_QueueDrops);
    return 0;
}

// The segment's address, or a negated error.
static long find_segment(const char *name, size_t size) {
    if (!name) return NULL_ARGUMENT(Shmem2, 0);
    long found = core_find_shared(C_SEGMENTS, stage_text(name), size);
    if (found != 0) return found;
    void *segment = calloc(1, size);
    if (!segment) return core_fail(strcmp(name, "_") ? Call_Shmem2 : Call_Shmem, ER_BADALLOC, Reason_NoRoom, size);
    core_add_shared(C_SEGMENTS, strlen(name), size, pointer(segment));
    return (long)segment;
}

void *CNET_shmem2(const char *name, size_t size) {
    core_use_short_cut(ShortCutKind_Shared, stage_text("CNET_shmem2"));
    long found = find_segment(name, size);
    TRACE(Shmem2, found < 0 ? found : 0, size, found < 0 ? 0 : found);
    return found < 0 ? (refuse(found), NULL) : (void *)found;
}

void *CNET_shmem(size_t size) {
    long found = find_segment("_", size);
    TRACE(Shmem, found < 0 ? found : 0, size, found < 0 ? 0 : found);
    return found < 0 ? (refuse(found), NULL) : (void *)found;
}

int CNET_vflag(void) { return verbosity; }
bool CNET_Wflag(void) { return has_view; }
