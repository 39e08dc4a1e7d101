// Callers that were compiled with shorter or longer structs than the library's.

#include "check.h"

static wearout_state state;

// These are on the heap at their exact size, so that the address sanitiser sees any access beyond.
static void *exactly(size_t size, const void *from, size_t known) {
    uint32_t *copy = calloc(1, size);
    CHECK(copy != NULL);
    memcpy(copy, from, known < size ? known : size);
    *copy = (uint32_t)size;
    return copy;
}

static float due_age_with(const wearout_costs *costs) {
    wearout_config config;
    OK(wearout_config_init(&config, sizeof config, costs));
    OK(wearout_config_set_guess(&config, PUMP_GUESS));
    OK(wearout_init(&state, sizeof state, &config));
    return advice_of(&state).due_age;
}

static void inputs(void) {
    const wearout_costs dear = *WITH(wearout_costs, PUMP_PRICES, .failure = 5000);
    const float usual = due_age_with(PUMP_COSTS);
    const float sooner = due_age_with(&dear);
    CHECK(sooner < usual);

    wearout_costs *older = exactly(offsetof(wearout_costs, repair_per_age), &dear, sizeof dear);
    CHECK(due_age_with(older) == usual);
    free(older);

    wearout_costs *newer = exactly(sizeof dear + 8, &dear, sizeof dear);
    CHECK(due_age_with(newer) == sooner);

    // A later field that is set would be ignored, and the answer would be wrong.
    wearout_config config;
    ((uint8_t *)newer)[sizeof dear + 7] = 1;
    EXPECT(WEAROUT_ERROR_UNKNOWN_FIELD, wearout_config_init(&config, sizeof config, newer));
    free(newer);
}

static void answers(void) {
    init_pump(&state);
    const wearout_advice whole = advice_of(&state);
    const wearout_advice blank = {0};

    const size_t least = offsetof(wearout_advice, age);
    uint32_t *older = exactly(least, &blank, sizeof blank);
    OK(wearout_get_advice(&state, (wearout_advice *)older));
    CHECK(older[0] == least && same_bytes(older + 1, &whole.action, least - sizeof *older));
    free(older);

    // This is also what a size that was never set can look like, so nothing beyond may be written.
    struct {
        wearout_advice known;
        uint32_t later[2];
    } newer = {{.size = sizeof newer}, {99, 99}};
    OK(wearout_get_advice(&state, &newer.known));
    CHECK(newer.known.size == sizeof newer && newer.later[0] == 99 && newer.later[1] == 99);
    CHECK(same_bytes(&newer.known.action, &whole.action, sizeof whole - sizeof whole.size));
}

static void sizes_that_no_version_has(void) {
    const uint32_t sizes[] = {0, 4, 8, sizeof(wearout_costs) - 1, 260, 0xA5A5A5A4, UINT32_MAX};
    wearout_config config;
    init_pump(&state);
    for (const uint32_t *size = sizes; size < sizes + COUNT(sizes); size++) {
        const wearout_costs costs = {.size = *size, PUMP_PRICES};
        wearout_advice advice = {.size = *size};
        EXPECT(WEAROUT_ERROR_SIZE, wearout_config_init(&config, sizeof config, &costs));
        EXPECT(WEAROUT_ERROR_SIZE, wearout_get_advice(&state, &advice));
    }
}

static void larger_state(void) {
    static struct {
        wearout_state known;
        uint64_t later;
    } newer = {.later = 99};
    wearout_config config;
    configure_pump(&config);
    OK(wearout_init(&newer.known, sizeof newer, &config));
    CHECK(has_seen(&newer.known, 0, 0) && newer.later == 99);
}

int main(void) {
    inputs();
    answers();
    sizes_that_no_version_has();
    larger_state();
    return EXIT_SUCCESS;
}
