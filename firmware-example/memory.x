/* nRF51822-xxAA: 256 KiB of flash in 1 KiB pages, 16 KiB of RAM. */
MEMORY
{
  FLASH   : ORIGIN = 0x00000000, LENGTH = 224K
  /* No section goes here, so flashing new firmware leaves the history alone. A stock micro:bit has
     a bootloader at 0x3C000, so erase the whole chip the first time. */
  STORAGE : ORIGIN = 0x00038000, LENGTH = 32K
  /* The stack is lowest, so an overflow faults instead of overwriting variables. */
  STACK   : ORIGIN = 0x20000000, LENGTH = 6K
  RAM     : ORIGIN = 0x20001800, LENGTH = 10K
}

_stack_end = ORIGIN(STACK);
_stack_start = ORIGIN(STACK) + LENGTH(STACK);
_storage_start = ORIGIN(STORAGE);
_storage_end = ORIGIN(STORAGE) + LENGTH(STORAGE);
