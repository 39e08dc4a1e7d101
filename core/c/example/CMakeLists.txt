cmake_minimum_required(VERSION 3.20)
project(pump LANGUAGES C)

add_executable(pump main.c board.c plant.c startup.c)
target_compile_options(pump PRIVATE -mcpu=cortex-m0 -std=c99 -Os -Wall -Wextra -Werror)
# rdimon carries printf and exit to QEMU by semihosting.
target_link_options(pump PRIVATE -mcpu=cortex-m0 -nostartfiles --specs=nano.specs
    --specs=rdimon.specs -T "${CMAKE_CURRENT_SOURCE_DIR}/memory.ld")

# These three lines add wearout.
set(WEAROUT_RUST_TARGET thumbv6m-none-eabi)
add_subdirectory(.. wearout)
target_link_libraries(pump PRIVATE wearout::wearout)
