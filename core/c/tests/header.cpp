// The header from C++. It comes first, so that it must stand alone.
#include "wearout.h"

#include <cstdlib>

static_assert(sizeof(wearout_state) == WEAROUT_STATE_SIZE, "");
static_assert(alignof(wearout_state) <= WEAROUT_STATE_ALIGNMENT, "");
static_assert(sizeof(wearout_config) == WEAROUT_CONFIG_SIZE, "");
static_assert(alignof(wearout_config) <= WEAROUT_STATE_ALIGNMENT, "");

int main() {
    static wearout_state state;
    wearout_config config;
    const wearout_weibull process{sizeof process, 1000, 2};
    const wearout_costs costs{sizeof costs, 9000, 1000, 0, 0};
    wearout_advice advice{};
    advice.size = sizeof advice;
    int steps = 0;
    const auto count = [](void *context) { ++*static_cast<int *>(context); };

    const bool works = wearout_config_init(&config, sizeof config, &costs) == WEAROUT_OK &&
                       wearout_config_set_known(&config, &process) == WEAROUT_OK &&
                       wearout_init(&state, sizeof state, &config) == WEAROUT_OK &&
                       wearout_get_advice_in_steps(&state, &advice, count, &steps) == WEAROUT_OK;
    // The best age is 1000 * sqrt(9000 / 1000).
    const bool is_right = advice.due_age > 2999 && advice.due_age < 3001;
    return works && is_right && steps > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
