#!/usr/bin/env bash
# What the scripts of this folder share. They source this file. Messages of builds go to standard error.

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(cd "$here/../.." && pwd)

# need COMMAND PACKAGE...: installs the packages unless the command is there.
need() {
    command -v "$1" >/dev/null || "$root/firmware-example/install" "${@:2}"
}

need_cross_tools() {
    need cmake cmake
    need make make
    need qemu-system-arm qemu-system-arm
    need arm-none-eabi-gcc gcc-arm-none-eabi
    [ -f "$(arm-none-eabi-gcc -print-file-name=rdimon.specs)" ] ||
        "$root/firmware-example/install" libnewlib-arm-none-eabi
}

# build SOURCE NAME [CMAKE_OPTION...]: builds a CMake project in target/NAME.
build() {
    # CMake refuses its cache if the repository has been moved or copied.
    rm -f "$here/target/$2/CMakeCache.txt"
    cmake -S "$here/$1" -B "$here/target/$2" --log-level=WARNING --no-warn-unused-cli \
        -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF "${@:3}" >/dev/null
    cmake --build "$here/target/$2" --parallel 2 >&2
}

# The same for a chip. `cross` installs the Rust target, and all builds share cargo's work.
cross_build() {
    build "$@" "-DCMAKE_TOOLCHAIN_FILE=$here/example/arm-none-eabi.cmake" \
        "-DWEAROUT_CROSS=$root/firmware-example/cross" "-DWEAROUT_CARGO_DIR=$here/target/cargo"
}

# boot BOARD PROGRAM [QEMU_OPTION...]: runs it until it exits, or for two minutes at most.
boot() {
    perl -e 'alarm 120; exec @ARGV' qemu-system-arm -M "$1" -display none -monitor none \
        -serial none -semihosting-config enable=on,target=native -kernel "$2" "${@:3}" </dev/null
}
