# The tests' programs, for the host or for the chip that CHIP_FLAGS describes. `check` runs them.
cmake_minimum_required(VERSION 3.20)
project(wearout_tests LANGUAGES C)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_subdirectory(.. wearout)
link_libraries(wearout::wearout)
add_compile_options(-g -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror
    $<$<COMPILE_LANGUAGE:C>:-std=c99> $<$<COMPILE_LANGUAGE:CXX>:-std=c++11>)

if(CMAKE_CROSSCOMPILING)
    separate_arguments(CHIP_FLAGS)
    set(example "${CMAKE_CURRENT_SOURCE_DIR}/../example")
    add_compile_options(${CHIP_FLAGS} -Os)
    add_link_options(${CHIP_FLAGS} -nostartfiles -T "${example}/memory.ld" LINKER:--fatal-warnings)

    foreach(name empty advice snapshots forecast text warranty maintenance downtime discount part all)
        add_executable(flash-${name} flash.c)
        target_compile_definitions(flash-${name} PRIVATE FLASH_${name})
        target_link_options(flash-${name} PRIVATE --specs=nano.specs --entry=main)
    endforeach()

    add_library(startup OBJECT "${example}/startup.c")
    link_libraries($<TARGET_OBJECTS:startup>)
    add_link_options(--specs=rdimon.specs)
    add_executable(measure measure.c cases.c)

    add_executable(neighbours-rust neighbours.c)
    target_compile_definitions(neighbours-rust PRIVATE WITH_RUST)
    target_link_libraries(neighbours-rust m "${NEIGHBOUR}")
    # That archive has the note about the stack, which ours is built without.
    target_link_options(neighbours-rust PRIVATE -z noexecstack)
else()
    enable_language(CXX)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
    add_link_options(-fsanitize=address,undefined)
    add_executable(header header.cpp)
endif()

foreach(name misuse growth text storage reentry neighbours)
    add_executable(${name} ${name}.c)
endforeach()
add_executable(answers answers.c cases.c)
target_link_libraries(neighbours m)

set(header "${CMAKE_CURRENT_SOURCE_DIR}/../include/wearout.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}")
file(READ "${header}" text)
string(REGEX MATCHALL "#define WEAROUT_(OK|ERROR_[A-Z_]+)" codes "${text}")
list(TRANSFORM codes REPLACE "#define " "")
list(JOIN codes "," codes)
target_compile_definitions(text PRIVATE "HEADER_CODES=${codes}")
