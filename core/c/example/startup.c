// From reset to main, on any Cortex-M.

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

extern char data_start[], data_end[], data_image[], bss_start[], bss_end[];
void initialise_monitor_handles(void);
int main(void);

void reset_handler(void) {
#ifdef __ARM_FP
    *(volatile uint32_t *)0xE000ED88 |= 0xFU << 20; // CPACR: turn the FPU on
    __asm__ volatile("dsb; isb");
#endif
    memcpy(data_start, data_image, (uintptr_t)data_end - (uintptr_t)data_start);
    memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    initialise_monitor_handles();
    exit(main());
}

static void fault_handler(void) { _Exit(EXIT_FAILURE); }

void systick_handler(void) __attribute__((weak, alias("fault_handler")));

__attribute__((used, section(".vectors"))) static void (*const vectors[])(void) = {
    reset_handler, fault_handler, fault_handler, [14] = systick_handler};
