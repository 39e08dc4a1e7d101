#include "board.h"

#include <string.h>

#define NVMC_READY (*(volatile uint32_t *)0x4001E400)
#define NVMC_CONFIG (*(volatile uint32_t *)0x4001E504)
#define NVMC_ERASEPAGE (*(volatile uint32_t *)0x4001E508)
#define RNG_START (*(volatile uint32_t *)0x4000D000)
#define RNG_STOP (*(volatile uint32_t *)0x4000D004)
#define RNG_VALRDY (*(volatile uint32_t *)0x4000D100)
#define RNG_VALUE (*(volatile uint32_t *)0x4000D508)
#define SCB_AIRCR (*(volatile uint32_t *)0xE000ED0C)

enum { FLASH_READ_ONLY, FLASH_WRITE, FLASH_ERASE };

// From memory.ld.
extern uint32_t storage_pages[][BOARD_SLOT_SIZE / sizeof(uint32_t)];

static void wait_for_flash(void) {
    while (!NVMC_READY) {
    }
    __asm__ volatile("" ::: "memory"); // the flash may have changed
}

static void set_flash_mode(uint32_t mode) {
    NVMC_CONFIG = mode;
    wait_for_flash();
}

const uint8_t *board_slot(uint32_t slot) { return (const uint8_t *)storage_pages[slot]; }

int board_read_slot(void *context, uint32_t slot, uint8_t *buffer, size_t size) {
    (void)context;
    memcpy(buffer, board_slot(slot), size);
    return 0;
}

int board_write_slot(void *context, uint32_t slot, const uint8_t *bytes, size_t size) {
    (void)context;
    volatile uint32_t *page = storage_pages[slot];
    set_flash_mode(FLASH_ERASE);
    NVMC_ERASEPAGE = (uint32_t)(uintptr_t)page;
    wait_for_flash();

    set_flash_mode(FLASH_WRITE);
    for (size_t index = 0; index < size / sizeof *page; index++) {
        uint32_t word = 0;
        memcpy(&word, bytes + index * sizeof word, sizeof word);
        page[index] = word;
        wait_for_flash();
    }
    set_flash_mode(FLASH_READ_ONLY);
    // Worn flash does not keep what is written, so read it back.
    return memcmp(board_slot(slot), bytes, size);
}

uint64_t board_random(void) {
    uint64_t number = 0;
    RNG_START = 1;
    for (size_t byte = 0; byte < sizeof number; byte++) {
        RNG_VALRDY = 0;
        while (!RNG_VALRDY) {
        }
        number = number << 8 | RNG_VALUE;
    }
    RNG_STOP = 1;
    return number;
}

void board_reset(void) {
    SCB_AIRCR = 0x05FA0004; // the key, and SYSRESETREQ
    for (;;) {
    }
}
