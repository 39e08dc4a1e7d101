// Every mistake of a caller gets its error, and changes nothing.

#include <math.h>

#include "check.h"

static wearout_state state;
static wearout_state before;
static wearout_config config;
static wearout_config config_before;

static int never_called(void *context, uint32_t slot, const uint8_t *bytes, size_t size) {
    (void)context, (void)slot, (void)bytes, (void)size;
    abort();
}

static int never_read(void *context, uint32_t slot, uint8_t *buffer, size_t size) {
    buffer[0] = 0;
    return never_called(context, slot, buffer, size);
}

static void no_work(void *context) { (void)context; }

#define GRID .shape_min = 1, .shape_max = 3, .cells = 8
#define SHAPES WITH(wearout_shapes, GRID, .shape_c = 1, .shape_d = 1)
#define STORAGE WITH(wearout_storage, .slot_size = 384, .read = never_read, .write = never_called)

// A pointer that C could not make from a typed one without undefined behaviour.
static void *off_by_one(void *pointer) { return (char *)pointer + 1; }

static void begin(void) {
    init_pump(&state);
    OK(wearout_record(&state, WEAROUT_EVENT_FAILURE, 900));
    configure_pump(&config);
    before = state;
    config_before = config;
}

static int is_unchanged(void) {
    return same_bytes(&state, &before, sizeof state) &&
           same_bytes(&config, &config_before, sizeof config);
}

#define REFUSED(status, call) (EXPECT(status, call), CHECK(is_unchanged()))
#define BAD_SETTING(text, call) (EXPECT_SETTING(text, call), CHECK(is_unchanged()))

static void every_call_refuses_state(wearout_status status, void *bad) {
    static uint8_t buffer[WEAROUT_SNAPSHOT_SIZE];
    size_t length = 0;
    uint64_t device = 0;
    uint64_t revision = 0;
    EXPECT(status, wearout_record(bad, WEAROUT_EVENT_FAILURE, 1000));
    EXPECT(status, wearout_run_to(bad, 1000));
    EXPECT(status, wearout_get_history(bad, WITH(wearout_history, .age = 0)));
    EXPECT(status, wearout_get_advice(bad, WITH(wearout_advice, .age = 0)));
    EXPECT(status, wearout_get_advice_in_steps(bad, WITH(wearout_advice, .age = 0), no_work, NULL));
    EXPECT(status, wearout_get_forecast(bad, 1, WITH(wearout_forecast, .expected_failures = 0)));
    EXPECT(status, wearout_restore(bad));
    EXPECT(status, wearout_start_again(bad));
    EXPECT(status, wearout_checkpoint(bad));
    EXPECT(status, wearout_undo(bad));
    EXPECT(status, wearout_save(bad, 1, 1, buffer, sizeof buffer, &length));
    EXPECT(status, wearout_load(bad, buffer, sizeof buffer, &device, &revision));
}

static void every_call_refuses_config(wearout_status status, void *bad) {
    EXPECT(status,
           wearout_config_set_failure_filter(bad, WITH(wearout_failure_filter, .run_in = 1)));
    EXPECT(status, wearout_config_set_warranty(bad, WITH(wearout_warranty, .length = 1)));
    EXPECT(status, wearout_config_set_replacement_warranty(
                       bad, WITH(wearout_replacement_warranty, .repair_length = 1)));
    EXPECT(status, wearout_config_set_extension(bad, WITH(wearout_extension, .length = 1)));
    EXPECT(status, wearout_config_set_maintenance(bad, WITH(wearout_maintenance, .cost = 1)));
    EXPECT(status, wearout_config_set_downtime(bad, WITH(wearout_downtime, .replacement = 1)));
    EXPECT(status, wearout_config_set_discount(bad, WITH(wearout_discount, .per = 1)));
    EXPECT(status, wearout_config_set_max_age(bad, 1));
    EXPECT(status, wearout_config_set_guess(bad, PUMP_GUESS));
    EXPECT(status, wearout_config_set_guess_with_shapes(bad, PUMP_GUESS, SHAPES));
    EXPECT(status, wearout_config_set_non_informative(bad, WITH(wearout_grid, GRID)));
    EXPECT(status, wearout_config_set_known(bad, WITH(wearout_weibull, .scale = 1)));
    REFUSED(status, wearout_init(&state, sizeof state, bad));
    REFUSED(status, wearout_init_with_storage(&state, sizeof state, bad, STORAGE, 1));
}

static void bad_pointer(wearout_status status, void *bad) {
    static uint8_t buffer[WEAROUT_SNAPSHOT_SIZE];
    uint64_t number = 0;
    every_call_refuses_state(status, bad);
    every_call_refuses_config(status, bad);
    EXPECT(status, wearout_init(bad, sizeof state, &config));
    EXPECT(status, wearout_init_with_storage(bad, sizeof state, &config, STORAGE, 1));
    EXPECT(status, wearout_config_init(bad, sizeof config, PUMP_COSTS));
    EXPECT(status,
           wearout_config_init_part(bad, sizeof config, WITH(wearout_part_costs, .failure = 1)));

    REFUSED(status, wearout_config_set_guess(&config, bad));
    REFUSED(status, wearout_config_set_guess_with_shapes(&config, bad, SHAPES));
    REFUSED(status, wearout_config_set_guess_with_shapes(&config, PUMP_GUESS, bad));
    REFUSED(status, wearout_config_set_non_informative(&config, bad));
    REFUSED(status, wearout_config_set_known(&config, bad));
    REFUSED(status, wearout_init_with_storage(&state, sizeof state, &config, bad, 1));
    REFUSED(status, wearout_config_init(&config, sizeof config, bad));
    REFUSED(status, wearout_config_init_part(&config, sizeof config, bad));
    REFUSED(status, wearout_config_set_failure_filter(&config, bad));
    REFUSED(status, wearout_config_set_warranty(&config, bad));
    REFUSED(status, wearout_config_set_replacement_warranty(&config, bad));
    REFUSED(status, wearout_config_set_extension(&config, bad));
    REFUSED(status, wearout_config_set_maintenance(&config, bad));
    REFUSED(status, wearout_config_set_downtime(&config, bad));
    REFUSED(status, wearout_config_set_discount(&config, bad));
    REFUSED(status, wearout_get_history(&state, bad));
    REFUSED(status, wearout_get_advice(&state, bad));
    REFUSED(status, wearout_get_forecast(&state, 1, bad));
    REFUSED(status, wearout_save(&state, 1, 1, buffer, sizeof buffer, bad));
    REFUSED(status, wearout_load(&state, buffer, sizeof buffer, bad, &number));
    REFUSED(status, wearout_load(&state, buffer, sizeof buffer, &number, bad));
}

static void bad_pointers(void) {
    size_t length = 0;
    uint64_t device = 0;
    uint64_t revision = 0;
    begin();
    bad_pointer(WEAROUT_ERROR_NULL, NULL);
    bad_pointer(WEAROUT_ERROR_MISALIGNED, off_by_one(&before));
    every_call_refuses_state(WEAROUT_ERROR_MISALIGNED, (char *)&state + 4);

    const wearout_status null = WEAROUT_ERROR_NULL;
    REFUSED(null, wearout_get_advice_in_steps(&state, WITH(wearout_advice, .age = 0), NULL, NULL));
    REFUSED(null, wearout_save(&state, 1, 1, NULL, WEAROUT_SNAPSHOT_SIZE, &length));
    REFUSED(null, wearout_load(&state, NULL, 0, &device, &revision));
    wearout_storage halves[] = {*STORAGE, *STORAGE};
    halves[0].read = NULL;
    halves[1].write = NULL;
    for (const wearout_storage *half = halves; half < halves + COUNT(halves); half++) {
        REFUSED(null, wearout_init_with_storage(&state, sizeof state, &config, half, 1));
    }
}

static void never_initialised(void) {
    static wearout_state junk;
    static wearout_state junk_before;
    begin();
    uint32_t random = 1;
    for (int round = 0; round < 260; round++) {
        // Each byte repeated, random bytes, a copy of a state, and a copy of a config.
        memset(&junk, round, sizeof junk);
        for (size_t index = 0; round >= 256 && index < sizeof junk; index++) {
            random = random * 1664525 + 1013904223;
            ((uint8_t *)&junk)[index] = (uint8_t)(random >> 24);
        }
        if (round == 258) {
            junk = state;
        } else if (round == 259) {
            memcpy(&junk, &config, sizeof config);
        }
        junk_before = junk;
        every_call_refuses_state(WEAROUT_ERROR_UNINITIALISED, &junk);
        every_call_refuses_config(WEAROUT_ERROR_UNINITIALISED, &junk);
        CHECK(same_bytes(&junk, &junk_before, sizeof junk));
    }
    // Each type is refused as the other.
    OK(wearout_config_init((wearout_config *)&junk, sizeof junk, PUMP_COSTS));
    every_call_refuses_state(WEAROUT_ERROR_UNINITIALISED, &junk);
    every_call_refuses_config(WEAROUT_ERROR_UNINITIALISED, &state);
}

// A reset during a call leaves the lowest bit of the first word set, which means busy.
static void after_a_reset(void) {
    begin();
    *(uint8_t *)&config |= 1;
    EXPECT(WEAROUT_ERROR_BUSY, wearout_config_set_guess(&config, PUMP_GUESS));
    configure_pump(&config);

    *(uint8_t *)&state |= 1;
    EXPECT(WEAROUT_ERROR_BUSY, wearout_init(&state, sizeof state, &config));
    memset(&state, 0, sizeof state);
    OK(wearout_init(&state, sizeof state, &config));
}

static void too_little_room(void) {
    static uint8_t buffer[WEAROUT_SNAPSHOT_SIZE];
    size_t length = 99;
    begin();
    REFUSED(WEAROUT_ERROR_SIZE, wearout_init(&state, sizeof state - 1, &config));
    REFUSED(WEAROUT_ERROR_SIZE, wearout_config_init(&config, sizeof config - 1, PUMP_COSTS));
    REFUSED(WEAROUT_ERROR_SIZE, wearout_save(&state, 1, 1, buffer, (size_t)-1, &length));
    REFUSED(WEAROUT_ERROR_BUFFER_TOO_SMALL,
            wearout_save(&state, 1, 1, buffer, sizeof buffer - 1, &length));
    CHECK(length == 99 && buffer[0] == 0);
}

static void bad_events(void) {
    begin();
    const uint32_t unknown[] = {0, 6, 0x101, UINT32_MAX};
    for (size_t index = 0; index < COUNT(unknown); index++) {
        REFUSED(WEAROUT_ERROR_UNKNOWN_EVENT, wearout_record(&state, unknown[index], 1000));
    }
    const float ages[] = {NAN, INFINITY, -1, 1e-30F, 1e30F};
    wearout_forecast forecast = {.size = sizeof forecast, .expected_failures = 99};
    for (size_t index = 0; index < COUNT(ages); index++) {
        REFUSED(WEAROUT_ERROR_AGE, wearout_record(&state, WEAROUT_EVENT_FAILURE, ages[index]));
        REFUSED(WEAROUT_ERROR_AGE, wearout_run_to(&state, ages[index]));
        REFUSED(WEAROUT_ERROR_AGE, wearout_get_forecast(&state, ages[index], &forecast));
    }
    CHECK(forecast.expected_failures == 99);
    REFUSED(WEAROUT_ERROR_TIME_RAN_BACKWARDS, wearout_run_to(&state, 899));
    REFUSED(WEAROUT_ERROR_NO_RESTORATION, wearout_record(&state, WEAROUT_EVENT_MAINTENANCE, 950));
    REFUSED(WEAROUT_ERROR_NO_STORAGE, wearout_restore(&state));
    REFUSED(WEAROUT_ERROR_NO_STORAGE, wearout_start_again(&state));
    REFUSED(WEAROUT_ERROR_NO_STORAGE, wearout_checkpoint(&state));
    REFUSED(WEAROUT_ERROR_NO_STORAGE, wearout_undo(&state));
    init_pump(&state);
    EXPECT(WEAROUT_ERROR_DEAD_ON_ARRIVAL, wearout_record(&state, WEAROUT_EVENT_FAILURE, 0));
}

#define INIT() wearout_init(&state, sizeof state, &config)
#define SET_SHAPES(...)                                                                            \
    wearout_config_set_guess_with_shapes(&config, PUMP_GUESS, WITH(wearout_shapes, __VA_ARGS__))
#define SET_GRID(...) wearout_config_set_non_informative(&config, WITH(wearout_grid, __VA_ARGS__))

static void bad_priors(void) {
    begin();
    BAD_SETTING("prior.reference_age is too small",
                wearout_config_set_guess(&config, WITH(wearout_guess, .strength = 1)));
    BAD_SETTING("prior.shape is too large",
                wearout_config_set_known(&config, WITH(wearout_weibull, .scale = 1, .shape = 51)));
    BAD_SETTING("prior.shape_c is not a number", SET_SHAPES(GRID, .shape_c = NAN, .shape_d = 1));
    BAD_SETTING("prior.shape_d is infinite", SET_SHAPES(GRID, .shape_c = 1, .shape_d = INFINITY));
    BAD_SETTING("prior.cells is too small", SET_GRID(.shape_min = 1, .shape_max = 2));
    BAD_SETTING("prior.shape_min does not go with this prior.kind",
                SET_GRID(.shape_max = 2, .cells = 8));
    REFUSED(WEAROUT_ERROR_EMPTY_SHAPE_RANGE, SET_GRID(.shape_min = 3, .shape_max = 2, .cells = 8));

    OK(SET_GRID(.shape_min = 1, .shape_max = 2, .cells = WEAROUT_MAX_CELLS + 1));
    config_before = config;
    REFUSED(WEAROUT_ERROR_TOO_MANY_CELLS, INIT());
    OK(wearout_config_init(&config, sizeof config, PUMP_COSTS));
    config_before = config;
    BAD_SETTING("prior.kind is missing", INIT());
}

#define SET(section, ...)                                                                          \
    wearout_config_set_##section(&config, WITH(wearout_##section, __VA_ARGS__))

static void bad_policies(void) {
    begin();
    BAD_SETTING("costs.repair is negative; give 0 or a positive number",
                wearout_config_init(&config, sizeof config,
                                    WITH(wearout_costs, .replacement = 1, .repair = -1)));
    BAD_SETTING(
        "costs.replacement is too small",
        wearout_config_init_part(&config, sizeof config, WITH(wearout_part_costs, .failure = 1)));
    BAD_SETTING("failures.hold_off is negative", SET(failure_filter, .run_in = 1, .hold_off = -1));
    BAD_SETTING("warranty.repair_cost is negative", SET(warranty, .length = 1, .repair_cost = -1));
    BAD_SETTING("warranty.failure_cost is negative", SET(replacement_warranty, .failure_cost = -1));
    BAD_SETTING("warranty.pro_rata is not valid", SET(replacement_warranty, .pro_rata = 2));
    BAD_SETTING("warranty.extension.count is too large", SET(extension, .length = 1, .count = 256));
    BAD_SETTING("warranty.extension.count does not go with this warranty.extension.max_count",
                SET(extension, .length = 1, .count = 1, .max_count = 2));
    BAD_SETTING("maintenance.max_periods is too small", SET(maintenance, .restoration = 1));
    BAD_SETTING("downtime.weight is too large", SET(downtime, .replacement = 1, .weight = 2));
    BAD_SETTING("downtime.replacement_extends_cycle is not valid",
                SET(downtime, .replacement = 1, .replacement_extends_cycle = 0x100));
    BAD_SETTING("discount.per is too small", SET(discount, .rate = 0.08F));
    BAD_SETTING("max_age is negative", wearout_config_set_max_age(&config, -1));

    OK(SET(discount, .rate = 0.08F, .per = 6000));
    config_before = config;
    BAD_SETTING("[discount] does not go", SET(replacement_warranty, .replacement_length = 1));

    OK(wearout_config_init_part(&config, sizeof config,
                                WITH(wearout_part_costs, .replacement = 1)));
    config_before = config;
    BAD_SETTING("[warranty] does not go", SET(warranty, .length = 1));
    BAD_SETTING("[warranty] does not go", SET(extension, .length = 1, .count = 1));
    BAD_SETTING("[maintenance] does not go", SET(maintenance, .restoration = 1, .max_periods = 2));
}

static void no_answer(void) {
    wearout_advice advice = {.size = sizeof advice, .due_age = 99};
    begin();
    OK(SET_GRID(GRID));
    OK(INIT());
    EXPECT(WEAROUT_ERROR_NO_FAILURE_YET, wearout_get_advice(&state, &advice));
    configure_pump(&config);
    OK(SET(replacement_warranty, .replacement_length = 1e5F));
    OK(INIT());
    EXPECT(WEAROUT_ERROR_ENDLESS_WARRANTY, wearout_get_advice(&state, &advice));
    OK(SET(warranty, .length = 1000));
    OK(wearout_config_set_max_age(&config, 500));
    OK(INIT());
    EXPECT(WEAROUT_ERROR_WARRANTY_PAST_MAX_AGE, wearout_get_advice(&state, &advice));
    CHECK(advice.due_age == 99);
}

int main(void) {
    bad_pointers();
    never_initialised();
    after_a_reset();
    too_little_room();
    bad_events();
    bad_priors();
    bad_policies();
    no_answer();
    return EXIT_SUCCESS;
}
