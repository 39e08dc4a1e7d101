// A pump's controller. It logs failures, keeps what it learns in flash, and prints its advice.

#include <stdio.h>
#include <stdlib.h>

#include "board.h"
#include "plant.h"
#include "wearout.h"

// "By 2000 hours I expect 3 failures, and my guess is worth 1 observed failure."
static const wearout_guess guess = {
    .size = sizeof guess, .reference_age = 2000, .expected_failures = 3, .strength = 1};

static const wearout_costs costs = {.size = sizeof costs, .replacement = 9000, .repair = 1200};

// Trips in the first 20 hours are not wear, and retries within an hour are one failure.
static const wearout_failure_filter filter = {.size = sizeof filter, .run_in = 20, .hold_off = 1};

static const wearout_storage storage = {.size = sizeof storage,
                                        .slot_size = BOARD_SLOT_SIZE,
                                        .read = board_read_slot,
                                        .write = board_write_slot};

static wearout_state pump;

// A real controller would light a lamp here, and keep the pump running.
static void require(wearout_status status) {
    if (status != WEAROUT_OK) {
        char text[WEAROUT_TEXT_SIZE];
        printf("error: %s\n", wearout_status_text(status, text, sizeof text));
        exit(EXIT_FAILURE);
    }
}

// newlib-nano's printf has no floats.
static unsigned long rounded(float number) { return (unsigned long)(number + 0.5F); }

static void report(float hours, const char *what) {
    wearout_advice advice = {.size = sizeof advice};
    require(wearout_get_advice(&pump, &advice));
    const unsigned long tenths = rounded(10 * hours);
    printf("%4lu.%lu  %-11s  %7lu  %17lu%%  ", tenths / 10, tenths % 10, what,
           (unsigned long)advice.failures, rounded(100 * advice.wear_out_probability));
    if (advice.action == WEAROUT_ACTION_REPLACE) {
        printf("replace at %lu hours\n", rounded(advice.due_age));
    } else {
        puts("keep running");
    }
}

static void start(void) {
    wearout_config config;
    require(wearout_config_init(&config, sizeof config, &costs));
    require(wearout_config_set_guess(&config, &guess));
    require(wearout_config_set_failure_filter(&config, &filter));
    require(wearout_init_with_storage(&pump, sizeof pump, &config, &storage, board_random()));
    require(wearout_restore(&pump));

    wearout_history history = {.size = sizeof history};
    require(wearout_get_history(&pump, &history));
    if (history.age == 0 && history.failures == 0) {
        puts(" hours  event        counted  chance of wear-out  advice");
    } else {
        report(history.age, "reloaded");
    }
}

// `wearout advise --evidence` reads these lines, and keeps the later of the two.
static void print_slots(void) {
    for (uint32_t slot = 0; slot < 2; slot++) {
        printf("snapshot=");
        for (size_t index = 0; index < WEAROUT_SNAPSHOT_SIZE; index++) {
            printf("%02x", board_slot(slot)[index]);
        }
        puts("");
    }
}

int main(void) {
    start();
    for (;;) {
        const plant_news news = plant_next();
        switch (news.kind) {
        case PLANT_FAILURE:
            require(wearout_record(&pump, WEAROUT_EVENT_FAILURE, news.hours));
            report(news.hours, "failure");
            break;
        case PLANT_REPLACEMENT:
            require(wearout_record(&pump, WEAROUT_EVENT_REPLACEMENT, news.hours));
            report(news.hours, "replacement");
            break;
        case PLANT_RUNNING:
            require(wearout_run_to(&pump, news.hours));
            require(wearout_checkpoint(&pump));
            report(news.hours, "running");
            break;
        case PLANT_RESET:
            puts("        (the chip resets)");
            (void)fflush(stdout);
            board_reset();
            break;
        case PLANT_END:
            print_slots();
            return EXIT_SUCCESS;
        }
    }
}
