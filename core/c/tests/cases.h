// Every kind of prior and policy, each written twice: as calls, and as the host's configuration.

#ifndef CASES_H
#define CASES_H

#include "wearout.h"

typedef struct {
    uint32_t kind;
    float age;
} event;

typedef struct {
    const char *name;
    // Fills in the config, and gives the same as TOML.
    const char *(*configure)(wearout_config *config);
    // It ends with an event of kind 0.
    const event *log;
} test_case;

extern const test_case cases[];
extern const size_t case_count;

#endif
