// What the tests share. They run on the host and on both chips.

#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "wearout.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define EXPECT(status, call) expect(status, call, __FILE__, __LINE__)
#define OK(call) EXPECT(WEAROUT_OK, call)
// The call refuses a setting, with a text that begins so.
#define EXPECT_SETTING(text, call) expect_setting(text, call, __FILE__, __LINE__)

// A pointer to a struct with its size and these fields.
#define WITH(type, ...) (&(type){.size = sizeof(type), __VA_ARGS__})

#define PUMP_PRICES .replacement = 9000, .repair = 1200
#define PUMP_GUESS WITH(wearout_guess, .reference_age = 2000, .expected_failures = 3, .strength = 1)
#define PUMP_COSTS WITH(wearout_costs, PUMP_PRICES)

static inline void check(int holds, const char *what, const char *file, int line) {
    if (!holds) {
        printf("%s:%d: failed: %s\n", file, line, what);
        exit(EXIT_FAILURE);
    }
}

static inline void expect(wearout_status wanted, wearout_status got, const char *file, int line) {
    if (got != wanted) {
        char text[WEAROUT_TEXT_SIZE];
        check(0, wearout_status_text(got, text, sizeof text), file, line);
    }
}

static inline void expect_setting(const char *start, wearout_status got, const char *file,
                                  int line) {
    char text[WEAROUT_TEXT_SIZE];
    wearout_status_text(got, text, sizeof text);
    check(WEAROUT_IS_BAD_SETTING(got) && strncmp(text, start, strlen(start)) == 0, text, file,
          line);
}

// Whether two objects have the same bytes, which is more than having equal values.
static inline int same_bytes(const void *one, const void *other, size_t size) {
    return memcmp(one, other, size) == 0;
}

static inline void configure_pump(wearout_config *config) {
    OK(wearout_config_init(config, sizeof *config, PUMP_COSTS));
    OK(wearout_config_set_guess(config, PUMP_GUESS));
}

static inline void init_pump(wearout_state *state) {
    wearout_config config;
    configure_pump(&config);
    OK(wearout_init(state, sizeof *state, &config));
}

static inline wearout_advice advice_of(wearout_state *state) {
    wearout_advice advice = {.size = sizeof advice};
    OK(wearout_get_advice(state, &advice));
    return advice;
}

static inline int has_seen(wearout_state *state, uint32_t failures, float age) {
    wearout_history history = {.size = sizeof history};
    OK(wearout_get_history(state, &history));
    return history.failures == failures && history.age == age;
}

#endif
