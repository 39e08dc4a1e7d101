// Prints each case as a line of JSON: its configuration, its log, its snapshot and its answer.
// tests/agree gives the first three to the host, and compares the answers.

#include "cases.h"
#include "check.h"

#define HORIZON 500

static wearout_state state;
static wearout_state reloaded;

static void count_step(void *steps) { ++*(uint32_t *)steps; }

static void print_config(const char *toml) {
    printf("\"config\":\"");
    for (; *toml; toml++) {
        printf(*toml == '\n' ? "\\n" : "%c", *toml);
    }
    printf("\",");
}

static void record_and_print(const event *log) {
    static const char *const words[] = {[WEAROUT_EVENT_FAILURE] = "failure",
                                        [WEAROUT_EVENT_MAINTENANCE] = "maintenance",
                                        [WEAROUT_EVENT_REPLACEMENT] = "replacement",
                                        [WEAROUT_EVENT_AGE] = "end",
                                        [WEAROUT_EVENT_START] = "start"};
    printf("\"log\":\"unit,age,event\\n");
    for (; log->kind; log++) {
        OK(wearout_record(&state, log->kind, log->age));
        printf("A,%g,%s\\n", log->age, words[log->kind]);
    }
    printf("\",");
}

static void reload_and_print(void) {
    uint8_t buffer[WEAROUT_SNAPSHOT_SIZE_WITH_MAINTENANCE];
    size_t length = 0;
    uint64_t device = 0;
    uint64_t revision = 0;
    OK(wearout_save(&state, 0x1122334455667788, 7, buffer, sizeof buffer, &length));
    OK(wearout_load(&reloaded, buffer, length, &device, &revision));
    CHECK(device == 0x1122334455667788 && revision == 7);
    printf("\"snapshot\":\"");
    for (size_t index = 0; index < length; index++) {
        printf("%02x", buffer[index]);
    }
    printf("\",");
}

static void print_number(const char *key, float value) {
    printf(value == WEAROUT_NEVER ? ",\"%s\":null" : ",\"%s\":%.9g", key, value);
}

#define PRINT(from, field) print_number(#field, (float)(from).field)

static void print_answer(void) {
    static const char *const actions[] = {[WEAROUT_ACTION_RUN] = "run",
                                          [WEAROUT_ACTION_MAINTAIN] = "maintain",
                                          [WEAROUT_ACTION_REPLACE] = "replace"};
    const wearout_advice advice = advice_of(&state);
    wearout_forecast forecast = {.size = sizeof forecast};
    OK(wearout_get_forecast(&state, HORIZON, &forecast));

    // Neither steps nor a reload may change a bit of it.
    wearout_advice again = {.size = sizeof again};
    uint32_t steps = 0;
    OK(wearout_get_advice_in_steps(&reloaded, &again, count_step, &steps));
    CHECK(steps > 0 && same_bytes(&advice, &again, sizeof advice));

    // The host's JSON has no key for the warranty's end, so check that the periods follow it.
    const float end = advice.warranty_end + (float)advice.periods * advice.period_length;
    CHECK(end == (advice.replace_at_age < advice.max_age ? advice.replace_at_age : advice.max_age));

    printf("\"horizon\":%d,\"answer\":{\"action\":\"%s\"", HORIZON, actions[advice.action]);
    PRINT(advice, due_age);
    PRINT(advice, time_left);
    PRINT(advice, age);
    PRINT(advice, failures);
    PRINT(advice, shape_mean);
    PRINT(advice, wear_out_probability);
    PRINT(advice, replace_at_age);
    PRINT(advice, cost_rate);
    PRINT(advice, max_age);
    PRINT(advice, extensions);
    PRINT(advice, periods);
    PRINT(advice, period_length);
    PRINT(advice, at_max_periods);
    PRINT(advice, downtime_rate);
    PRINT(advice, value);
    PRINT(advice, run_to_failure_cost_rate);
    PRINT(advice, saving);
    PRINT(advice, failure_before_replacement);
    PRINT(forecast, expected_failures);
    PRINT(forecast, failure_probability);
    printf("}");
}

int main(void) {
    for (const test_case *test = cases; test < cases + case_count; test++) {
        wearout_config config;
        printf("{\"name\":\"%s\",", test->name);
        print_config(test->configure(&config));
        OK(wearout_init(&state, sizeof state, &config));
        OK(wearout_init(&reloaded, sizeof reloaded, &config));
        record_and_print(test->log);
        reload_and_print();
        print_answer();
        puts("}");
    }
    return EXIT_SUCCESS;
}
