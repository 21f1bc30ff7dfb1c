// Radios, positions, batteries and a protocol's own WLAN model.
#include "runtime.h"

// The layouts that <cnet.h> gives under CNET_INTEGER_POSITIONS.
typedef struct {
    int x, y, z;
} IntegerPosition;

typedef struct {
    int64_t tx_seqno;
    int tx_n;
    IntegerPosition tx_pos;
    WLANINFO *tx_info;
    int rx_n;
    IntegerPosition rx_pos;
    WLANINFO *rx_info;
    double rx_strength_dBm;
} IntegerSignal;

static IntegerPosition truncated(CnetPosition at) { return (IntegerPosition){at.x, at.y, at.z}; }

static CnetPosition position_in_values(int first) {
    return (CnetPosition){value(first), value(first + 1), value(first + 2)};
}

int CNET_get_wlaninfo(int link, WLANINFO *info) {
    int result = info ? core_get_wlan_info(link) : NULL_ARGUMENT(GetWlanInfo, 1);
    if (result == 0) copy_from_core(info, VALUES, sizeof *info);
    TRACE(GetWlanInfo, result, link, pointer(info));
    return status(result);
}

int CNET_set_wlaninfo(int link, const WLANINFO *info) {
    if (info) copy_to_core(VALUES, info, sizeof *info);
    int result = info ? core_set_wlan_info(link) : NULL_ARGUMENT(SetWlanInfo, 1);
    TRACE(SetWlanInfo, result, link, pointer(info));
    return status(result);
}

int CNET_get_wlanstate(int link, WLANSTATE *state) {
    int result = core_get_wlan_state(link);
    if (result >= 0 && !state) result = NULL_ARGUMENT(GetWlanState, 1);
    if (result >= 0) *state = result;
    TRACE(GetWlanState, result, link, pointer(state), BEHIND(state));
    return status(result);
}

int CNET_set_wlanstate(int link, WLANSTATE state) {
    int result = core_set_wlan_state(link, state);
    TRACE(SetWlanState, result, link, (int)state);
    return status(result);
}

int CNET_wlan_arrival(int link, double *dBm, double *angle) {
    int result = core_wlan_arrival(link, angle != NULL);
    if (result == 0 && dBm) *dBm = value(0);
    if (result == 0 && angle) *angle = value(1);
    TRACE(WlanArrival, result, link, BEHIND(dBm), BEHIND(angle));
    return status(result);
}

int CNET_get_position(CnetPosition *now, CnetPosition *max) {
    int result = core_get_position();
    if (now) *now = position_in_values(0);
    if (max) *max = position_in_values(3);
    TRACE(GetPosition, result, now ? now->x : NAN, now ? now->y : NAN, now ? now->z : NAN,
          max ? max->x : NAN, max ? max->y : NAN, max ? max->z : NAN);
    return status(result);
}

int CNET_set_position(CnetPosition to) {
    int result = core_set_position(to.x, to.y, to.z);
    TRACE(SetPosition, result, to.x, to.y, to.z);
    return status(result);
}

int __denet_get_integer_position(IntegerPosition *now, IntegerPosition *max) {
    CnetPosition exact_now, exact_max;
    int outcome = CNET_get_position(now ? &exact_now : NULL, max ? &exact_max : NULL);
    if (now) *now = truncated(exact_now);
    if (max) *max = truncated(exact_max);
    return outcome;
}

int __denet_set_integer_position(IntegerPosition to) {
    return CNET_set_position((CnetPosition){to.x, to.y, to.z});
}

double CNET_get_mapscale(void) {
    TRACE(GetMapScale, 0, setting(Setting_MapScale));
    return setting(Setting_MapScale);
}

int CNET_get_mapmargin(void) {
    TRACE(GetMapMargin, 0, setting(Setting_MapMargin));
    return setting(Setting_MapMargin);
}

int CNET_get_battery(double *volts, double *mAH) {
    int result = core_get_battery();
    if (result == 0 && volts) *volts = value(0);
    if (result == 0 && mAH) *mAH = value(1);
    TRACE(GetBattery, result, BEHIND(volts), BEHIND(mAH));
    return status(result);
}

int CNET_set_battery(double volts, double mAH) {
    int result = core_set_battery(volts, mAH);
    TRACE(SetBattery, result, volts, mAH);
    return status(result);
}

int CNET_set_wlan_model(WLANRESULT (*model)(WLANSIGNAL *)) {
    current->model = model;
    current->model_has_integer_positions = false;
    int result = core_set_wlan_model((uintptr_t)model);
    TRACE(SetWlanModel, result, pointer(model));
    return status(result);
}

int __denet_set_integer_model(WLANRESULT (*model)(WLANSIGNAL *)) {
    int outcome = CNET_set_wlan_model(model);
    current->model_has_integer_positions = true;
    return outcome;
}

FOR_BINDING(modelKey) int model_key(int number) { return (uintptr_t)nodes[number].model; }

static void read_radio(WLANINFO *info, int node, int link) {
    for (int i = 0; i < RADIO_SETTINGS; i++) {
        ((double *)info)[i] = core_link_value(node, link, LinkField_Radio + i);
    }
}

static WLANRESULT judge_with_integers(const Node *owner, WLANSIGNAL *signal) {
    IntegerSignal old = {
        signal->tx_seqno, signal->tx_n, truncated(signal->tx_pos), signal->tx_info,
        signal->rx_n, truncated(signal->rx_pos), signal->rx_info, signal->rx_strength_dBm,
    };
    WLANRESULT verdict = owner->model((WLANSIGNAL *)&old);
    signal->rx_strength_dBm = old.rx_strength_dBm;
    return verdict;
}

FOR_BINDING(runModel) int run_model(int number) {
    WLANINFO sender, receiver;
    WLANSIGNAL signal = {
        value(Signal_Sequence), value(Signal_TxNode), position_in_values(Signal_TxX), &sender,
        value(Signal_RxNode), position_in_values(Signal_RxX), &receiver, value(Signal_Strength),
    };
    read_radio(&sender, value(Signal_TxNode), value(Signal_TxLink));
    read_radio(&receiver, value(Signal_RxNode), value(Signal_RxLink));

    Node *interrupted = current, *owner = &nodes[number];
    switch_to(owner);
    WLANRESULT verdict = owner->model_has_integer_positions ? judge_with_integers(owner, &signal)
                                                            : owner->model(&signal);
    switch_to(interrupted);
    set_value(Signal_Strength, signal.rx_strength_dBm);
    return verdict <= WLAN_RECEIVED ? verdict : WLAN_TOOWEAK;
}
