// The timer that every Cortex-M has.

#ifndef SYSTICK_H
#define SYSTICK_H

#include <stdint.h>

#define SYSTICK_CONTROL (*(volatile uint32_t *)0xE000E010)
#define SYSTICK_RELOAD (*(volatile uint32_t *)0xE000E014)
#define SYSTICK_VALUE (*(volatile uint32_t *)0xE000E018)

// With the processor's clock.
enum { SYSTICK_COUNT = 5, SYSTICK_INTERRUPT = 7 };

#endif
