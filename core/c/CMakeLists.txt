# Gives the static library `wearout::wearout`. docs/c.md says how to use it.
#
#     set(WEAROUT_RUST_TARGET thumbv6m-none-eabi)
#     add_subdirectory(path/to/core/c wearout)
#     target_link_libraries(firmware PRIVATE wearout::wearout)
#
# These variables are optional:
#
#     WEAROUT_CARGO_DIR      where cargo builds; by default in CMake's build folder
#     WEAROUT_CARGO_PROFILE  a profile of Cargo.toml; by default `release`
#     WEAROUT_CROSS          a program to run in place of cargo, as PROGRAM TARGET COMMAND ARGUMENTS...
cmake_minimum_required(VERSION 3.20)
project(wearout LANGUAGES C)

if(NOT WEAROUT_RUST_TARGET AND CMAKE_CROSSCOMPILING)
    message(FATAL_ERROR
        "Set WEAROUT_RUST_TARGET to the Rust target of your chip, such as thumbv6m-none-eabi for a "
        "Cortex-M0. The table is in wearout's docs/c.md.")
endif()
if(NOT WEAROUT_CARGO_DIR)
    set(WEAROUT_CARGO_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo")
endif()
if(NOT WEAROUT_CARGO_PROFILE)
    set(WEAROUT_CARGO_PROFILE release)
endif()

if(WEAROUT_CROSS)
    set(cargo_rustc "${WEAROUT_CROSS}" "${WEAROUT_RUST_TARGET}" rustc)
else()
    find_program(WEAROUT_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin")
    if(NOT WEAROUT_CARGO)
        message(FATAL_ERROR "wearout is built with cargo. Install Rust from https://rustup.rs.")
    endif()
    set(cargo_rustc "${WEAROUT_CARGO}" rustc)
    if(WEAROUT_RUST_TARGET)
        list(APPEND cargo_rustc --target "${WEAROUT_RUST_TARGET}")
    endif()
endif()

# Cargo's own archive also holds Rust's weak copies of memcpy, libm and the soft-float routines,
# which could silently take the place of the application's. So only the crate's object is used.
set(built "${WEAROUT_CARGO_DIR}/${WEAROUT_RUST_TARGET}/${WEAROUT_CARGO_PROFILE}/wearout.o")
set(object "${CMAKE_CURRENT_BINARY_DIR}/wearout.o")

set(is_bare_metal FALSE)
if(CMAKE_SYSTEM_NAME MATCHES "^Generic" AND CMAKE_C_COMPILER_ID MATCHES "^(GNU|Clang)$")
    set(is_bare_metal TRUE)
endif()

# If one object has a note about the stack, GNU ld warns of the others, and newlib's have none.
set(copy "${CMAKE_COMMAND}" -E copy)
if(is_bare_metal AND CMAKE_OBJCOPY)
    set(copy "${CMAKE_OBJCOPY}" --remove-section=.note.GNU-stack)
endif()

# This always runs, because only cargo knows whether the object is up to date. Make does not
# pass on the job server that its flags name, and cargo would warn of that.
add_custom_target(wearout_object
    COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=MFLAGS
        ${cargo_rustc} --locked --profile "${WEAROUT_CARGO_PROFILE}"
        --manifest-path "${CMAKE_CURRENT_SOURCE_DIR}/Cargo.toml" --target-dir "${WEAROUT_CARGO_DIR}"
        -- "--emit=obj=${built}"
    COMMAND ${copy} "${built}" "${object}.new"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${object}.new" "${object}"
    BYPRODUCTS "${object}"
    VERBATIM)

add_library(wearout STATIC "${object}")
add_library(wearout::wearout ALIAS wearout)
add_dependencies(wearout wearout_object)
set_target_properties(wearout PROPERTIES LINKER_LANGUAGE C)
target_include_directories(wearout INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/include")

# Without this, firmware would hold every policy, and not only those that it calls.
if(is_bare_metal)
    target_link_options(wearout INTERFACE LINKER:--gc-sections)
endif()
