// A firmware that is linked only to be measured. CMake builds it once with each of the macros.

#include "wearout.h"

// The driver and the settings are the application's, so they do not count.
wearout_storage storage;
const void *terms;
wearout_state state;
wearout_advice advice;
char text[WEAROUT_TEXT_SIZE];

int main(void) {
    wearout_status status = WEAROUT_OK;
#ifndef FLASH_empty
    wearout_config config;
#if defined FLASH_part || defined FLASH_all
    status |= wearout_config_init_part(&config, sizeof config, terms);
#endif
#ifndef FLASH_part
    status |= wearout_config_init(&config, sizeof config, terms);
#endif
    status |= wearout_config_set_guess(&config, terms);
    status |= wearout_config_set_failure_filter(&config, terms);
#if defined FLASH_warranty || defined FLASH_all
    status |= wearout_config_set_warranty(&config, terms);
    status |= wearout_config_set_replacement_warranty(&config, terms);
    status |= wearout_config_set_extension(&config, terms);
#endif
#if defined FLASH_maintenance || defined FLASH_all
    status |= wearout_config_set_maintenance(&config, terms);
#endif
#if defined FLASH_downtime || defined FLASH_all
    status |= wearout_config_set_downtime(&config, terms);
#endif
#if defined FLASH_discount || defined FLASH_all
    status |= wearout_config_set_discount(&config, terms);
#endif

#ifdef FLASH_advice
    status |= wearout_init(&state, sizeof state, &config);
#else
    status |= wearout_init_with_storage(&state, sizeof state, &config, &storage, 1);
    status |= wearout_restore(&state);
    status |= wearout_start_again(&state);
    status |= wearout_checkpoint(&state);
    status |= wearout_undo(&state);
    status |= wearout_get_history(&state, (wearout_history *)&advice);
#endif
    status |= wearout_record(&state, WEAROUT_EVENT_FAILURE, 1);
    status |= wearout_run_to(&state, 2);
    status |= wearout_get_advice(&state, &advice);

#if defined FLASH_forecast || defined FLASH_all
    status |= wearout_get_forecast(&state, 1, (wearout_forecast *)&advice);
#endif
#if defined FLASH_text || defined FLASH_all
    wearout_status_text(status, text, sizeof text);
#endif
#endif
    return status;
}
