// Statuses in words.

#include "check.h"

static const char *const NO_STATUS = "this is not a status of this library";

// Whether the status has a text of its own. Any text must fit, and be plain ASCII.
static int is_known(wearout_status status) {
    char text[2 * WEAROUT_TEXT_SIZE];
    const size_t length = strlen(wearout_status_text(status, text, sizeof text));
    CHECK(length > 0 && length < WEAROUT_TEXT_SIZE);
    for (size_t index = 0; index < length; index++) {
        CHECK(text[index] >= ' ' && text[index] <= '~');
    }
    return strcmp(text, NO_STATUS) != 0;
}

static void every_status(void) {
    // CMake lists the header's codes in this macro.
    const wearout_status codes[] = {HEADER_CODES};
    size_t known = 0;
    for (size_t index = 0; index < COUNT(codes); index++) {
        CHECK(is_known(codes[index]) && !WEAROUT_IS_BAD_SETTING(codes[index]));
    }
    for (wearout_status status = -256; status < 256; status++) {
        known += (size_t)is_known(status);
    }
    CHECK(known == COUNT(codes));

    // Every key with every fault, and with every other key.
    for (wearout_status status = 0x10000; status < 0x40000; status++) {
        CHECK((status & 0xC0C0) || !is_known(status) || WEAROUT_IS_BAD_SETTING(status));
    }
    CHECK(!is_known(INT32_MIN) && !is_known(INT32_MAX));
}

static void short_buffers(void) {
    const char *const whole = "time ran backwards: the unit is already older than that";
    const wearout_status status = WEAROUT_ERROR_TIME_RAN_BACKWARDS;
    char text[WEAROUT_TEXT_SIZE];
    for (size_t size = 1; size <= strlen(whole) + 1; size++) {
        memset(text, '#', sizeof text);
        CHECK(wearout_status_text(status, text, size) == text);
        CHECK(strlen(text) == size - 1 && same_bytes(text, whole, size - 1) && text[size] == '#');
    }
    text[0] = '#';
    CHECK(*wearout_status_text(status, text, 0) == '\0' && text[0] == '#');
    CHECK(*wearout_status_text(status, NULL, sizeof text) == '\0');
}

int main(void) {
    every_status();
    short_buffers();
    return EXIT_SUCCESS;
}
