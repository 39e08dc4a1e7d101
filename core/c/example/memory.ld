/* The nRF51822's memory. QEMU's Cortex-M4F board has at least as much, at the same addresses. */
MEMORY
{
    FLASH   : ORIGIN = 0x00000000, LENGTH = 254K
    /* A page for each of the two slots. No section goes here, so new firmware leaves them alone. */
    STORAGE : ORIGIN = 0x0003F800, LENGTH = 2K
    RAM     : ORIGIN = 0x20000000, LENGTH = 16K
}

ENTRY(reset_handler)

SECTIONS
{
    .text : {
        LONG(ORIGIN(RAM) + LENGTH(RAM)) /* the first stack pointer */
        KEEP(*(.vectors))
        *(.text .text.* .rodata .rodata.*)
    } > FLASH
    .ARM.exidx : { *(.ARM.exidx .ARM.exidx.*) } > FLASH

    /* A reset leaves this as it is. */
    .noinit (NOLOAD) : { *(.noinit) } > RAM

    .data : ALIGN(8) { data_start = .; *(.data .data.*) data_end = .; } > RAM AT > FLASH
    .bss : ALIGN(8) { bss_start = .; *(.bss .bss.* COMMON) bss_end = .; } > RAM

    data_image = LOADADDR(.data);
    storage_pages = ORIGIN(STORAGE);
    end = ALIGN(bss_end, 8); /* where the heap of newlib's printf begins */
}
