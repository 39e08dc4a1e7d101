// Calls from inside a call: from a callback and, on a chip, from an interrupt handler.

#include "check.h"

static wearout_state state;
static wearout_state other;
static wearout_state copy;

static void meddle(void *steps) {
    wearout_config config;
    configure_pump(&config);
    EXPECT(WEAROUT_ERROR_BUSY, wearout_init(&state, sizeof state, &config));
    EXPECT(WEAROUT_ERROR_BUSY, wearout_record(&state, WEAROUT_EVENT_FAILURE, 1000));
    EXPECT(WEAROUT_ERROR_BUSY, wearout_get_advice(&state, WITH(wearout_advice, .age = 0)));

    OK(wearout_record(&other, WEAROUT_EVENT_FAILURE, 1000));
    CHECK(advice_of(&other).failures == ++*(uint32_t *)steps);

    // A copy of a busy state is no state at all, so it can be initialised.
    copy = state;
    EXPECT(WEAROUT_ERROR_UNINITIALISED, wearout_run_to(&copy, 1000));
    init_pump(&copy);
}

static void from_a_callback(void) {
    init_pump(&state);
    init_pump(&other);
    OK(wearout_record(&state, WEAROUT_EVENT_FAILURE, 900));
    const wearout_advice alone = advice_of(&state);
    wearout_advice advice = {.size = sizeof advice};
    uint32_t steps = 0;
    OK(wearout_get_advice_in_steps(&state, &advice, meddle, &steps));
    CHECK(steps > 0 && same_bytes(&advice, &alone, sizeof advice) && has_seen(&state, 1, 900));
}

#ifdef __arm__
#include "systick.h"

static volatile uint32_t accepted;
static volatile uint32_t refused;

void systick_handler(void) {
    const wearout_status status = wearout_record(&state, WEAROUT_EVENT_FAILURE, 900);
    CHECK(status == WEAROUT_OK || status == WEAROUT_ERROR_BUSY);
    ++*(status == WEAROUT_OK ? &accepted : &refused);
    // The next one comes at another point of the main loop, and after this one has ended.
    SYSTICK_RELOAD = 50 + (accepted + refused) % 47;
    SYSTICK_VALUE = 0;
    *(volatile uint32_t *)0xE000ED04 = 1U << 25; // ICSR: clear a pending tick
}

// Every failure that was accepted counts once, wherever its interrupt came.
static void from_an_interrupt(void) {
    uint32_t own = 0;
    init_pump(&state);
    SYSTICK_RELOAD = 50;
    SYSTICK_CONTROL = SYSTICK_INTERRUPT;
    for (; (accepted < 200 || refused < 200) && own < 50000; own++) {
        OK(wearout_record(&state, WEAROUT_EVENT_FAILURE, 900));
        for (volatile uint32_t wait = own % 128; wait > 0; wait--) {
        }
    }
    SYSTICK_CONTROL = 0;
    CHECK(accepted >= 200 && refused >= 200 && has_seen(&state, own + accepted, 900));
}
#endif

int main(void) {
    from_a_callback();
#ifdef __arm__
    from_an_interrupt();
#endif
    return EXIT_SUCCESS;
}
