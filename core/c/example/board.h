// The parts of the nRF51822 that the controller uses.

#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>
#include <stdint.h>

// Each slot is one page of flash.
#define BOARD_SLOT_SIZE 1024

// The two functions of a wearout_storage.
int board_read_slot(void *context, uint32_t slot, uint8_t *buffer, size_t size);
int board_write_slot(void *context, uint32_t slot, const uint8_t *bytes, size_t size);

// Where a slot can be read as memory.
const uint8_t *board_slot(uint32_t slot);

uint64_t board_random(void);

// Resets the chip, and does not return.
void board_reset(void);

#endif
