// Measures stack and instructions on a chip. QEMU must count instructions, with -icount shift=0.

#include "cases.h"
#include "check.h"
#include "systick.h"

enum { PAINTED_WORDS = 1536 };
static const uint32_t PAINT = 0xC5C5C5C5;

static wearout_state state;
static uint8_t slots[2][WEAROUT_SNAPSHOT_SIZE_WITH_MAINTENANCE];

static int read_slot(void *context, uint32_t slot, uint8_t *buffer, size_t size) {
    (void)context;
    memcpy(buffer, slots[slot], size);
    return 0;
}

static int write_slot(void *context, uint32_t slot, const uint8_t *bytes, size_t size) {
    (void)context;
    memcpy(slots[slot], bytes, size);
    return 0;
}

static const wearout_storage storage = {sizeof storage, sizeof *slots, read_slot, write_slot, NULL};

// These two have no frame of their own, so they see the stack as the measured call does.
static inline __attribute__((always_inline)) volatile uint32_t *paint(void) {
    volatile uint32_t *top = NULL;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (volatile uint32_t *word = top - PAINTED_WORDS; word < top; word++) {
        *word = PAINT;
    }
    return top;
}

static inline __attribute__((always_inline)) size_t used_below(const volatile uint32_t *top) {
    size_t words = PAINTED_WORDS;
    while (words > 0 && *(top - words) == PAINT) {
        words--;
    }
    return words * sizeof *top;
}

static void keep_most(size_t *most, size_t used) {
    CHECK(used < PAINTED_WORDS * sizeof PAINT);
    *most = used > *most ? used : *most;
}

#define MEASURE(most, call)                                                                        \
    do {                                                                                           \
        const volatile uint32_t *top = paint();                                                    \
        const wearout_status status = call;                                                        \
        keep_most(&(most), used_below(top));                                                       \
        OK(status);                                                                                \
    } while (0)

static struct { size_t init, storage, advice, any_advice; } stack;

static void measure_init(const wearout_config *config) {
    MEASURE(stack.init, wearout_init(&state, sizeof state, config));
    MEASURE(stack.init, wearout_init_with_storage(&state, sizeof state, config, &storage, 1));
    MEASURE(stack.storage, wearout_restore(&state));
}

static void measure_stack(const test_case *test) {
    static wearout_config config;
    static wearout_advice advice = {.size = sizeof advice};
    static wearout_forecast forecast = {.size = sizeof forecast};
    test->configure(&config);
    memset(slots, 0, sizeof slots);
    measure_init(&config);
    for (const event *next = test->log; next->kind; next++) {
        MEASURE(stack.storage, wearout_record(&state, next->kind, next->age));
    }
    MEASURE(stack.storage, wearout_checkpoint(&state));
    measure_init(&config);
    size_t *const most = test == cases ? &stack.advice : &stack.any_advice;
    MEASURE(*most, wearout_get_advice(&state, &advice));
    MEASURE(*most, wearout_get_forecast(&state, 500, &forecast));
    MEASURE(stack.storage, wearout_undo(&state));
}

// The timer counts down, in 24 bits.
static uint32_t ticks_since(uint32_t start) { return (start - SYSTICK_VALUE) & 0xFFFFFF; }

// The worst event of the plain case, with the advice after it.
static uint32_t update_instructions(void) {
    SYSTICK_RELOAD = 0xFFFFFF;
    SYSTICK_CONTROL = SYSTICK_COUNT;
    init_pump(&state);

    enum { ROUNDS = 100000, INSTRUCTIONS = 2 * ROUNDS };
    uint32_t rounds = ROUNDS;
    uint32_t start = SYSTICK_VALUE;
    __asm__ volatile(".syntax unified\n1: subs %0, #1\nbne 1b" : "+l"(rounds) : : "cc");
    const uint32_t calibration = ticks_since(start);

    uint32_t most = 0;
    for (const event *next = cases->log; next->kind; next++) {
        start = SYSTICK_VALUE;
        OK(wearout_record(&state, next->kind, next->age));
        advice_of(&state);
        const uint32_t ticks = ticks_since(start);
        most = ticks > most ? ticks : most;
    }
    return (uint32_t)((uint64_t)most * INSTRUCTIONS / calibration);
}

int main(void) {
    for (const test_case *test = cases; test < cases + case_count; test++) {
        measure_stack(test);
    }
    const uint32_t instructions = update_instructions();
    printf("stack.init %u\nstack.storage %u\n", (unsigned)stack.init, (unsigned)stack.storage);
    printf("stack.advice %u\n", (unsigned)stack.advice);
    printf("stack.any-advice %u\n", (unsigned)stack.any_advice);
    printf("instructions.update %lu\n", (unsigned long)instructions);
    return EXIT_SUCCESS;
}
