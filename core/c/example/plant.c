#include "plant.h"

#include <stdint.h>

// The log of firmware-example/pump.csv, with two resets of the controller.
static const plant_news story[] = {
    {PLANT_FAILURE, 0.5F},    {PLANT_FAILURE, 870},  {PLANT_FAILURE, 1530},
    {PLANT_FAILURE, 1530.2F}, {PLANT_FAILURE, 2100}, {PLANT_RESET, 0},
    {PLANT_FAILURE, 2500},    {PLANT_FAILURE, 2800}, {PLANT_REPLACEMENT, 3000},
    {PLANT_FAILURE, 1240},    {PLANT_FAILURE, 1980}, {PLANT_RUNNING, 2400},
    {PLANT_RESET, 0},         {PLANT_END, 0},
};

// Only the place in the story outlives a reset in RAM. QEMU's RAM is zero at power-on.
__attribute__((section(".noinit"))) static uint32_t place;

plant_news plant_next(void) {
    if (place + 1 < sizeof story / sizeof *story) {
        return story[place++];
    }
    return (plant_news){PLANT_END, 0};
}
