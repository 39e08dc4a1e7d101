// A state in two slots: reboots, power cuts, a driver that fails, and one that calls back.

#include "check.h"

enum { SLOT = WEAROUT_SNAPSHOT_SIZE_WITH_MAINTENANCE, NO_CUT = SLOT + 1 };

static struct {
    uint8_t slots[2][SLOT];
    // What the library is told that a slot holds.
    uint32_t slot_size;
    // A write fails after this many bytes.
    size_t cut;
    // Reads fail after this many.
    int reads_left;
    int writes;
    int calls_back;
} chip;

static wearout_state state;

static void check_call(const void *context, uint32_t slot, const uint8_t *bytes, size_t size) {
    CHECK(context == &chip && slot < 2 && (uintptr_t)bytes % 8 == 0);
    CHECK(size > 0 && size % 32 == 0 && size <= chip.slot_size);
    if (chip.calls_back) {
        EXPECT(WEAROUT_ERROR_BUSY, wearout_record(&state, WEAROUT_EVENT_FAILURE, 5000));
        EXPECT(WEAROUT_ERROR_BUSY, wearout_checkpoint(&state));
    }
}

static int read_slot(void *context, uint32_t slot, uint8_t *buffer, size_t size) {
    check_call(context, slot, buffer, size);
    if (chip.reads_left-- <= 0) {
        return -1;
    }
    // Like a key-value store, it has nothing to give for a slot that was never written.
    if (chip.slots[slot][0] != 0) {
        memcpy(buffer, chip.slots[slot], size);
    }
    return 0;
}

static int write_slot(void *context, uint32_t slot, const uint8_t *bytes, size_t size) {
    check_call(context, slot, bytes, size);
    chip.writes++;
    memset(chip.slots[slot], 0xFF, SLOT);
    memcpy(chip.slots[slot], bytes, size < chip.cut ? size : chip.cut);
    return size > chip.cut;
}

static void repair_chip(void) {
    chip.cut = NO_CUT;
    chip.reads_left = 1000;
}

static void new_chip(void) {
    memset(&chip, 0, sizeof chip);
    chip.slot_size = WEAROUT_SNAPSHOT_SIZE;
    repair_chip();
}

static wearout_status init_with(const wearout_config *config) {
    const wearout_storage storage = {sizeof storage, chip.slot_size, read_slot, write_slot, &chip};
    memset(&state, 0xA5, sizeof state);
    return wearout_init_with_storage(&state, sizeof state, config, &storage, 0x1122334455667788);
}

static void init(void) {
    wearout_config config;
    configure_pump(&config);
    OK(init_with(&config));
}

static void reboot(void) {
    repair_chip();
    init();
    OK(wearout_restore(&state));
}

static wearout_status fail_at(float age) {
    return wearout_record(&state, WEAROUT_EVENT_FAILURE, age);
}

static void two_failures(void) {
    new_chip();
    reboot();
    OK(fail_at(870));
    OK(fail_at(1530));
}

static uint32_t found_damage(void) {
    wearout_history history = {.size = sizeof history};
    OK(wearout_get_history(&state, &history));
    return history.found_damage;
}

static void reboots_checkpoints_and_undo(void) {
    two_failures();
    // docs/snapshots.md puts the identity at offset 8.
    CHECK(same_bytes(chip.slots[0] + 8, "\x88\x77\x66\x55\x44\x33\x22\x11", 8));
    OK(wearout_run_to(&state, 1600));
    OK(wearout_restore(&state));
    OK(wearout_start_again(&state));
    CHECK(has_seen(&state, 2, 1600) && chip.writes == 2);
    reboot();
    CHECK(has_seen(&state, 2, 1530) && !found_damage());
    OK(wearout_run_to(&state, 1700));
    OK(wearout_checkpoint(&state));
    reboot();
    CHECK(has_seen(&state, 2, 1700));
    OK(wearout_undo(&state));
    EXPECT(WEAROUT_ERROR_NOTHING_TO_UNDO, wearout_undo(&state));
    EXPECT(WEAROUT_ERROR_TIME_RAN_BACKWARDS, fail_at(1));
    reboot();
    CHECK(has_seen(&state, 1, 870) && chip.writes == 4);
}

static void only_one_slot_written(void) {
    new_chip();
    reboot();
    OK(fail_at(870));
    reboot();
    OK(fail_at(1530));
    // The second snapshot must not have gone over the first.
    CHECK(chip.slots[0][0] == 'W' && chip.slots[1][0] == 'W');
}

static void a_cut_at_every_byte(void) {
    int lost = 0;
    int kept = 0;
    two_failures();
    static uint8_t image[sizeof chip.slots];
    memcpy(image, chip.slots, sizeof image);
    for (size_t cut = 0; cut <= WEAROUT_SNAPSHOT_SIZE; cut++) {
        memcpy(chip.slots, image, sizeof image);
        reboot();
        chip.cut = cut;
        const wearout_status status = fail_at(2100);
        reboot();
        if (has_seen(&state, 3, 2100)) {
            kept++;
        } else {
            lost++;
            CHECK(status == WEAROUT_ERROR_NOT_STORED && has_seen(&state, 2, 1530));
            CHECK(found_damage() == (cut > 0));
        }
    }
    CHECK(lost > 256 && kept > 0);
}

static void a_driver_that_fails(void) {
    two_failures();
    chip.cut = 40;
    EXPECT(WEAROUT_ERROR_NOT_STORED, fail_at(2100));
    CHECK(has_seen(&state, 3, 2100));
    repair_chip();
    EXPECT(WEAROUT_ERROR_NOTHING_TO_UNDO, wearout_undo(&state));
    OK(wearout_checkpoint(&state));

    chip.reads_left = 0;
    EXPECT(WEAROUT_ERROR_READ, wearout_checkpoint(&state));
    EXPECT(WEAROUT_ERROR_READ, wearout_undo(&state));

    // The latest snapshot is in the first slot, so restoring it takes three reads.
    for (int reads = 0; reads < 3; reads++) {
        init();
        chip.reads_left = reads;
        EXPECT(WEAROUT_ERROR_READ, wearout_restore(&state));
        EXPECT(WEAROUT_ERROR_NOT_RESTORED, wearout_start_again(&state));
        repair_chip();
        OK(wearout_restore(&state));
        CHECK(has_seen(&state, 3, 2100));
    }
}

static void nothing_works_or_is_written(void) {
    const wearout_status status = WEAROUT_ERROR_NOT_RESTORED;
    const int writes = chip.writes;
    EXPECT(status, fail_at(3000));
    EXPECT(status, wearout_run_to(&state, 3000));
    EXPECT(status, wearout_checkpoint(&state));
    EXPECT(status, wearout_undo(&state));
    EXPECT(status, wearout_get_advice(&state, WITH(wearout_advice, .age = 0)));
    EXPECT(status, wearout_get_history(&state, WITH(wearout_history, .age = 0)));
    CHECK(chip.writes == writes);
}

static void a_history_that_cannot_be_loaded(void) {
    wearout_config config;
    two_failures();
    init();
    nothing_works_or_is_written();

    configure_pump(&config);
    OK(wearout_config_set_known(&config, WITH(wearout_weibull, .scale = 1000, .shape = 2)));
    OK(init_with(&config));
    EXPECT(WEAROUT_ERROR_GRID_MISMATCH, wearout_restore(&state));
    configure_pump(&config);
    OK(wearout_config_set_failure_filter(&config, WITH(wearout_failure_filter, .run_in = 20)));
    OK(init_with(&config));
    EXPECT(WEAROUT_ERROR_FILTER_MISMATCH, wearout_restore(&state));

    chip.slots[0][50] ^= 1;
    chip.slots[1][50] ^= 1;
    init();
    EXPECT(WEAROUT_ERROR_DAMAGED, wearout_restore(&state));
    EXPECT(WEAROUT_ERROR_NOT_RESTORED, wearout_restore(&state));
    nothing_works_or_is_written();
    OK(wearout_start_again(&state));
    OK(fail_at(100));
    reboot();
    CHECK(has_seen(&state, 1, 100));
}

static void slot_sizes(void) {
    wearout_config config;
    new_chip();
    configure_pump(&config);
    chip.slot_size = WEAROUT_SNAPSHOT_SIZE - 1;
    EXPECT(WEAROUT_ERROR_BUFFER_TOO_SMALL, init_with(&config));
    chip.slot_size = WEAROUT_SNAPSHOT_SIZE + 1;
    reboot();

    wearout_maintenance service = {sizeof service, .cost = 1, .restoration = 1, .max_periods = 2};
    OK(wearout_config_set_maintenance(&config, &service));
    chip.slot_size = SLOT - 1;
    EXPECT(WEAROUT_ERROR_BUFFER_TOO_SMALL, init_with(&config));
    chip.slot_size = UINT32_MAX;
    OK(init_with(&config));
    OK(wearout_restore(&state));
    OK(wearout_record(&state, WEAROUT_EVENT_MAINTENANCE, 500));
    OK(fail_at(870));
    OK(init_with(&config));
    OK(wearout_restore(&state));
    CHECK(has_seen(&state, 1, 870));

    service.restoration = 0.5F;
    OK(wearout_config_set_maintenance(&config, &service));
    OK(init_with(&config));
    EXPECT(WEAROUT_ERROR_RESTORATION_MISMATCH, wearout_restore(&state));
}

static void a_driver_that_calls_back(void) {
    two_failures();
    chip.calls_back = 1;
    reboot();
    OK(fail_at(2100));
    OK(wearout_undo(&state));
    CHECK(has_seen(&state, 2, 1530));
}

static void single_snapshots(void) {
    size_t length = 0;
    uint64_t device = 0;
    uint64_t revision = 0;
    two_failures();
    uint8_t *const slot = chip.slots[1];
    EXPECT(WEAROUT_ERROR_HAS_STORAGE, wearout_save(&state, 1, 1, slot, SLOT, &length));
    EXPECT(WEAROUT_ERROR_HAS_STORAGE, wearout_load(&state, slot, SLOT, &device, &revision));

    init_pump(&state);
    EXPECT(WEAROUT_ERROR_NOT_A_SNAPSHOT, wearout_load(&state, slot + 1, 99, &device, &revision));
    EXPECT(WEAROUT_ERROR_DAMAGED, wearout_load(&state, slot, 99, &device, &revision));
    CHECK(has_seen(&state, 0, 0) && device == 0);
    OK(wearout_load(&state, slot, SLOT, &device, &revision));
    CHECK(has_seen(&state, 2, 1530) && device == 0x1122334455667788 && revision == 2);
}

int main(void) {
    reboots_checkpoints_and_undo();
    only_one_slot_written();
    a_cut_at_every_byte();
    a_driver_that_fails();
    a_history_that_cannot_be_loaded();
    slot_sizes();
    a_driver_that_calls_back();
    single_snapshots();
    return EXIT_SUCCESS;
}
