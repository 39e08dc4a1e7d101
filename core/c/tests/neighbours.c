// An application that uses newlib, libm and libgcc itself, and perhaps another Rust library.

#include <math.h>

#include "check.h"

float neighbour_share(uint32_t total, uint32_t parts);

static wearout_state state;

// Volatile, so that the routines are really called.
static volatile float scale = 1100;
static volatile double shape = 2.5;
static volatile size_t length = sizeof(wearout_advice);

int main(void) {
    wearout_config config;
    configure_pump(&config);
    OK(wearout_config_set_known(&config,
                                WITH(wearout_weibull, .scale = scale, .shape = (float)shape)));
    OK(wearout_init(&state, sizeof state, &config));
    const wearout_advice given = advice_of(&state);
    wearout_advice advice;
    memcpy(&advice, &given, length);

    // The closed form of Barlow and Hunter: scale (replacement / (repair (shape - 1)))^(1 / shape).
    const double best = scale * pow(9000 / (1200 * (shape - 1)), 1 / shape);
    CHECK(fabs(advice.due_age / best - 1) < 1e-4);

    wearout_forecast forecast = {.size = sizeof forecast};
    OK(wearout_get_forecast(&state, 550, &forecast));
    const float failures = sqrtf(powf(550 / scale, 5));
    CHECK(fabsf(forecast.expected_failures / failures - 1) < 1e-4F);
    CHECK(fabsf(logf(1 - forecast.failure_probability) / failures + 1) < 1e-4F);
    CHECK(fmodf(scale, 300) == 200);

#ifdef WITH_RUST
    CHECK(neighbour_share(30, 2) == 7.5F);
#endif
    return EXIT_SUCCESS;
}
