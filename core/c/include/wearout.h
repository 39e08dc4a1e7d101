/*
 * wearout: when to service or replace a machine, learned from its own failures.
 * The manual is docs/c.md. Licensed under MIT or Apache-2.0, at your option.
 *
 * The library has no heap and no global variables, does no I/O of its own, and never aborts.
 * Ages are in any one unit of time, and costs in any one currency. Each is 0 or lies between 1e-18
 * and 1e18.
 *
 * These rules hold for every function.
 *
 * Errors. A call that returns anything but WEAROUT_OK has changed nothing, and has written no
 * answer. The exceptions are WEAROUT_ERROR_NOT_STORED and wearout_restore.
 *
 * Pointers. A null or misaligned pointer is refused. Any other must point to as much memory as its
 * type or its size says, and what a call writes must not overlap its other arguments. Only the
 * functions and the context of a wearout_storage are kept after a call.
 *
 * Structs. Set the field `size` to the sizeof of the struct, also in a struct for an answer, and
 * leave the fields that you do not need at 0. An initialiser does both:
 *
 *     wearout_advice advice = {.size = sizeof advice};
 *
 * Later versions add fields only at the end, and take a missing field to be 0. So compiled code
 * keeps working with a later library.
 *
 * State. A wearout_state and a wearout_config are valid only at the address where they were
 * initialised. A copy is refused, and so is one that was never initialised. Do not write to either
 * yourself, not even to put back an earlier copy.
 *
 * Callbacks and interrupts. While a call uses a state, a call on the same state from a callback or
 * an interrupt handler gets WEAROUT_ERROR_BUSY. That is why no pointer to a state is const. Other
 * states can be used freely. Threads that share a state need a lock of their own, and nothing may
 * use a config while a call changes it. A callback must return: it must not throw or call longjmp.
 *
 * cbindgen generates this file from the Rust source. Run core/c/header to make it again.
 */

#ifndef WEAROUT_H
#define WEAROUT_H

#include <float.h>
#include <stddef.h>
#include <stdint.h>

// Whether `status` says that a value of a config is not valid, or does not go with another.
// wearout_status_text says which.
#define WEAROUT_IS_BAD_SETTING(status) ((uint32_t)(status) - 0x10000U < 0x20000U)

// The age of what never comes due. It is greater than any other, so `time_left < 100` needs no
// other test. Do not convert it to an integer.
#define WEAROUT_NEVER FLT_MAX

// GCC warns of an ignored status even after a cast to void. Define this as nothing to stop that.
#ifndef WEAROUT_MUST_USE
#ifdef __GNUC__
#define WEAROUT_MUST_USE __attribute__((warn_unused_result))
#else
#define WEAROUT_MUST_USE
#endif
#endif

// The most cells that a range of shapes can have.
#define WEAROUT_MAX_CELLS 32

// The size of a wearout_config in bytes, on every target.
#define WEAROUT_CONFIG_SIZE 320

// The size of a wearout_state in bytes, on every target.
#define WEAROUT_STATE_SIZE 1280

// An alignment in bytes that suits a wearout_state and a wearout_config on every target. A
// variable of either type has it already.
#define WEAROUT_STATE_ALIGNMENT 8

// The unit failed. It was repaired, or, if it is a part, replaced: the next event of a part then
// belongs to a new one, counted from age 0.
#define WEAROUT_EVENT_FAILURE 1

// The unit had preventive maintenance.
#define WEAROUT_EVENT_MAINTENANCE 2

// The unit was replaced. The next event belongs to a new unit, counted from age 0.
#define WEAROUT_EVENT_REPLACEMENT 3

// The unit is still running. Time without a failure is evidence too.
#define WEAROUT_EVENT_AGE 4

// Observation begins or resumes. What happened since the previous event is unknown.
#define WEAROUT_EVENT_START 5

// Keep the unit running. Nothing is due.
#define WEAROUT_ACTION_RUN 0

// Give the unit preventive maintenance when that is due.
#define WEAROUT_ACTION_MAINTAIN 1

// Replace the unit when that is due.
#define WEAROUT_ACTION_REPLACE 2

// The bytes that a slot or a snapshot needs, if the policy has no maintenance.
#define WEAROUT_SNAPSHOT_SIZE 384

// The bytes that a slot or a snapshot needs under any policy.
#define WEAROUT_SNAPSHOT_SIZE_WITH_MAINTENANCE 768

// The size of a buffer that holds any text of wearout_status_text whole.
#define WEAROUT_TEXT_SIZE 256

// WEAROUT_OK, one of the WEAROUT_ERROR_ codes, or a bad setting. A bad setting has many codes,
// because each says which setting it is: test for them with WEAROUT_IS_BAD_SETTING. Later versions
// may add codes.
typedef int32_t wearout_status;

// The prior and the policy: what is believed at first, what things cost, and what the owner can
// do. It is needed only until wearout_init returns, so it can be a local variable.
//
// Begin with wearout_config_init or wearout_config_init_part. Then set one prior, most often with
// wearout_config_set_guess. The other wearout_config_set_ functions are optional, and their order
// does not matter. Firmware pays flash only for those that it calls.
//
// If the first call fails, stop there. A local variable can hold the remains of an earlier config,
// and the library cannot always tell them from a whole one.
typedef struct wearout_config {
    uint64_t opaque[40];
} wearout_config;

// The costs of a unit that is repaired when it fails.
typedef struct wearout_costs {
    uint32_t size;
    // A new unit, installed. It is above 0.
    float replacement;
    // Putting a failed unit back as it was.
    float repair;
    // Optional: how much dearer a repair gets with each unit of age.
    float repair_per_age;
    // Optional: what a failure costs besides its repair, such as lost output.
    float failure;
} wearout_costs;

// The costs of a part that is replaced when it fails, such as a seal or a bearing.
typedef struct wearout_part_costs {
    uint32_t size;
    // A new part, fitted. It is above 0.
    float replacement;
    // What a failure costs besides the new part.
    float failure;
} wearout_part_costs;

// "By reference_age I expect expected_failures, and my guess is worth strength observed failures."
typedef struct wearout_guess {
    uint32_t size;
    // The age that the guess is about.
    float reference_age;
    // How often a unit is expected to fail by that age.
    float expected_failures;
    // How many observed failures the guess is worth. 1 is a sound choice.
    float strength;
} wearout_guess;

// A guess at the Weibull shape, as a beta distribution over a range. Above 1, failures come faster
// with age. No evidence can move the shape outside the range.
typedef struct wearout_shapes {
    uint32_t size;
    // The lower end of the range.
    float shape_min;
    // The upper end of the range, up to 50.
    float shape_max;
    // The number of steps in the range, up to WEAROUT_MAX_CELLS.
    uint32_t cells;
    // The exponent that favours high shapes. The mean lies c / (c + d) of the way up the range.
    float shape_c;
    // The exponent that favours low shapes.
    float shape_d;
} wearout_shapes;

// A range of Weibull shapes.
typedef struct wearout_grid {
    uint32_t size;
    // The lower end of the range, above 0.
    float shape_min;
    // The upper end of the range, up to 50.
    float shape_max;
    // The number of steps in the range, up to WEAROUT_MAX_CELLS.
    uint32_t cells;
} wearout_grid;

// A Weibull process: (t / scale)^shape failures are expected by age t.
typedef struct wearout_weibull {
    uint32_t size;
    // The age by which one failure is expected.
    float scale;
    // Above 1, failures come faster with age. It is at most 50.
    float shape;
} wearout_weibull;

// Which failures are learned from.
typedef struct wearout_failure_filter {
    uint32_t size;
    // Each life is observed from this age. Earlier failures are not learned from.
    float run_in;
    // A failure less than this after the last counted one is the same failure.
    float hold_off;
} wearout_failure_filter;

// A warranty under which the maker repairs.
typedef struct wearout_warranty {
    uint32_t size;
    // The age at which it ends.
    float length;
    // Optional: the owner's share of a covered repair.
    float repair_cost;
    // Optional: what a covered failure costs the owner besides its repair.
    float failure_cost;
} wearout_warranty;

// A warranty under which an early failure brings a new unit, and later ones are repaired.
typedef struct wearout_replacement_warranty {
    uint32_t size;
    // A failure before this age brings a new unit with a new warranty.
    float replacement_length;
    // For this long after that age, the maker repairs.
    float repair_length;
    // Optional: 1 if the owner pays for the share of replacement_length that the failed unit ran.
    uint32_t pro_rata;
    // Optional: the owner's share of a covered repair.
    float repair_cost;
    // Optional: what a covered failure costs the owner besides its repair.
    float failure_cost;
} wearout_replacement_warranty;

// An offer to extend a warranty's cover of repairs. Set `count` or `max_count`, and not both.
typedef struct wearout_extension {
    uint32_t size;
    // The length of one extension.
    float length;
    // The price of one extension.
    float price;
    // How many are bought, up to 255.
    uint32_t count;
    // The most that the plan may choose, up to 255.
    uint32_t max_count;
} wearout_extension;

// Preventive maintenance at equal intervals, from the warranty's end until replacement.
typedef struct wearout_maintenance {
    uint32_t size;
    // The cost of one maintenance.
    float cost;
    // The share of the ageing since the previous maintenance that it undoes: above 0, up to 1.
    float restoration;
    // The most periods that a plan may have, from 1 to 255. A maintenance follows each but the
    // last.
    uint32_t max_periods;
} wearout_maintenance;

// How long each job takes, in the unit of ages, and how much that matters against cost.
typedef struct wearout_downtime {
    uint32_t size;
    // How long a replacement takes. It is above 0.
    float replacement;
    // How long a repair takes. For a part, how much longer a replacement takes after a failure.
    float repair;
    // The weight of downtime, from 0 to 1. Cost gets the rest.
    float weight;
    // Optional: how long a maintenance takes.
    float maintenance;
    // Optional: 1 if the closing replacement's time adds to the length of the cycle.
    uint32_t replacement_extends_cycle;
} wearout_downtime;

// The time value of money.
typedef struct wearout_discount {
    uint32_t size;
    // The rate of interest, as a share: 0.08 is 8%.
    float rate;
    // The length of age that the rate is for, such as a year's running hours. It is above 0.
    float per;
} wearout_discount;

// All that is known about one machine and its successors. Make it a static variable, with one for
// each machine. It holds pointers to code, so initialise it at every start, and never store it.
//
// If it is in memory that start-up code does not clear, such as the stack, clear it with memset
// before you first initialise it. Otherwise a reset during a call could leave it busy for ever.
typedef struct wearout_state {
    uint64_t opaque[160];
} wearout_state;

// What a state has seen so far.
typedef struct wearout_history {
    uint32_t size;
    // The running unit's age at the latest event. After a reboot, count on from it.
    float age;
    // The failures that were learned from. Those that the filter left out are not among them.
    uint32_t failures;
    // 1 if wearout_restore found a slot that was neither blank nor sound. That is normal after a
    // power cut during a write. At other times the storage is failing.
    uint32_t found_damage;
} wearout_history;

// What to do with the running unit, when, and how sure that is. No field is ever NaN or infinite.
typedef struct wearout_advice {
    uint32_t size;
    // What the unit needs next: one of the WEAROUT_ACTION_ constants. Later versions may add some.
    uint32_t action;
    // The age at which that is due, or WEAROUT_NEVER.
    float due_age;
    // The time until then, which is negative when it is overdue, or WEAROUT_NEVER.
    float time_left;
    // The unit's age at the latest event.
    float age;
    // The failures that were learned from.
    uint32_t failures;
    // The mean of the Weibull shape. Above 1, failures come faster with age.
    float shape_mean;
    // The probability that the shape is above 1. Below about 0.9, an advised replacement rests on
    // weak evidence.
    float wear_out_probability;
    // The age at which the plan replaces a unit, or WEAROUT_NEVER if none before max_age pays.
    float replace_at_age;
    // The plan's expected cost per unit of time. If it never replaces, that of doing so at max_age.
    float cost_rate;
    // The latest replacement age that was considered.
    float max_age;
    // How many warranty extensions the plan has.
    uint32_t extensions;
    // The age at which the warranty ends with those extensions, or 0 without a warranty.
    float warranty_end;
    // The periods from the warranty's end to the replacement. A maintenance follows each but the
    // last, so 1 means none.
    uint32_t periods;
    // The length of each period.
    float period_length;
    // 1 if the plan has as many periods as max_periods allows, so that more might be better.
    uint32_t at_max_periods;
    // With downtime, the expected downtime per unit of time. Otherwise 0.
    float downtime_rate;
    // With downtime, the weighted value of the plan, which is 1 if it is the best for both cost and
    // downtime. Otherwise 0.
    float value;
    // For a part, the cost per unit of time with no planned replacement. Otherwise 0.
    float run_to_failure_cost_rate;
    // For a part, the share of that cost which the plan saves. Otherwise 0.
    float saving;
    // For a part, the chance that a new one fails before the plan replaces it. Otherwise 0.
    float failure_before_replacement;
} wearout_advice;

// Your own work between two steps of a calculation. `context` is the one that you gave.
typedef void (*wearout_between_steps)(void *context);

// The running unit's failures over a horizon, if it gets no further maintenance or replacement.
typedef struct wearout_forecast {
    uint32_t size;
    // The expected number of failures. A part fails once at most.
    float expected_failures;
    // The chance of at least one.
    float failure_probability;
} wearout_forecast;

// Two slots of any storage: an EEPROM, an FRAM, flash or a key-value store. Each snapshot goes over
// the older of the two, so writing or erasing one slot must not disturb the other.
//
// Both functions return 0 when they have finished, and anything else if they failed. `slot` is 0
// or 1. The bytes are on the stack and aligned to 8, and their number is a multiple of 32 that is
// at most `slot_size`.
typedef struct wearout_storage {
    uint32_t size;
    // The room in each slot: at least WEAROUT_SNAPSHOT_SIZE, or with maintenance
    // WEAROUT_SNAPSHOT_SIZE_WITH_MAINTENANCE.
    uint32_t slot_size;
    // Reads the first `size` bytes of the slot. If the slot was never written and there is nothing
    // to read, leave the buffer as it is and return 0.
    int (*read)(void *context, uint32_t slot, uint8_t *buffer, size_t size);
    // Erases the slot if the storage needs that, and writes `size` bytes from its start.
    int (*write)(void *context, uint32_t slot, const uint8_t *bytes, size_t size);
    // Passed to both functions. It may be null.
    void *context;
} wearout_storage;

// The call did what was asked.
#define WEAROUT_OK 0

// A pointer is null.
#define WEAROUT_ERROR_NULL 1

// A pointer is not aligned for its type.
#define WEAROUT_ERROR_MISALIGNED 2

// The state or the config was never initialised, or it is a copy.
#define WEAROUT_ERROR_UNINITIALISED 3

// Another call on this state has not returned yet.
#define WEAROUT_ERROR_BUSY 4

// A size is not one that the object can have. Most likely the field `size` was not set.
#define WEAROUT_ERROR_SIZE 5

// A struct from a later header sets a field that this library does not know.
#define WEAROUT_ERROR_UNKNOWN_FIELD 6

// The event is not one of the WEAROUT_EVENT_ constants.
#define WEAROUT_ERROR_UNKNOWN_EVENT 7

// The error has no code of its own.
#define WEAROUT_ERROR_OTHER 8

// An age or a horizon is neither 0 nor between 1e-18 and 1e18.
#define WEAROUT_ERROR_AGE 20

// The unit is already older than the event says.
#define WEAROUT_ERROR_TIME_RAN_BACKWARDS 21

// A failure at age 0 cannot be learned from. A run-in allows it.
#define WEAROUT_ERROR_DEAD_ON_ARRIVAL 22

// A maintenance was recorded, but the policy has none.
#define WEAROUT_ERROR_NO_RESTORATION 23

// There are too many failures to count.
#define WEAROUT_ERROR_TOO_MANY_FAILURES 24

// shape_min is not below shape_max.
#define WEAROUT_ERROR_EMPTY_SHAPE_RANGE 40

// The prior has more than WEAROUT_MAX_CELLS cells.
#define WEAROUT_ERROR_TOO_MANY_CELLS 41

// A non-informative prior has no answer before the first failure.
#define WEAROUT_ERROR_NO_FAILURE_YET 42

// The warranty ends after the latest replacement age.
#define WEAROUT_ERROR_WARRANTY_PAST_MAX_AGE 43

// The expected number of replacements under the warranty is infinite, or nearly so.
#define WEAROUT_ERROR_ENDLESS_WARRANTY 44

// A float has too little range or too few digits for a sound answer.
#define WEAROUT_ERROR_PRECISION 45

// The buffer or the slot is smaller than a snapshot of this state can become.
#define WEAROUT_ERROR_BUFFER_TOO_SMALL 60

// The bytes do not begin as a snapshot does.
#define WEAROUT_ERROR_NOT_A_SNAPSHOT 61

// The snapshot is cut short, or its checksum is wrong.
#define WEAROUT_ERROR_DAMAGED 62

// The snapshot is in a later version of the format.
#define WEAROUT_ERROR_NEWER 63

// The parts of the snapshot do not fit together.
#define WEAROUT_ERROR_INCONSISTENT 64

// The snapshot was made with another range of shapes, or another number of cells.
#define WEAROUT_ERROR_GRID_MISMATCH 65

// The snapshot holds maintenance under another restoration or warranty end.
#define WEAROUT_ERROR_RESTORATION_MISMATCH 66

// The snapshot was made with another run-in or hold-off.
#define WEAROUT_ERROR_FILTER_MISMATCH 67

// The state has storage, and wearout_restore has not succeeded yet.
#define WEAROUT_ERROR_NOT_RESTORED 80

// There is no event to take back.
#define WEAROUT_ERROR_NOTHING_TO_UNDO 81

// The call needs a state from wearout_init_with_storage.
#define WEAROUT_ERROR_NO_STORAGE 82

// The call needs a state from wearout_init.
#define WEAROUT_ERROR_HAS_STORAGE 83

// The storage's read function failed.
#define WEAROUT_ERROR_READ 84

// The storage's write function failed. Unlike after any other error, the state KEEPS the change,
// so do not record the event again. The next write stores it: call wearout_checkpoint.
#define WEAROUT_ERROR_NOT_STORED 85

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Begins a config for a unit that is repaired when it fails. `size` is sizeof *config.
WEAROUT_MUST_USE
wearout_status wearout_config_init(struct wearout_config *config,
                                   size_t size,
                                   const struct wearout_costs *costs);

// Begins a config for a part that is replaced when it fails. `size` is sizeof *config. A part has
// no warranty and no maintenance.
WEAROUT_MUST_USE
wearout_status wearout_config_init_part(struct wearout_config *config,
                                        size_t size,
                                        const struct wearout_part_costs *costs);

// Sets the prior from a guess, however rough. The Weibull shape lies between 0.4 and 5.2, in 32
// cells, and is most likely near 2.
WEAROUT_MUST_USE
wearout_status wearout_config_set_guess(struct wearout_config *config,
                                        const struct wearout_guess *guess);

// Sets the prior from a guess at the failures, and one at the Weibull shape.
WEAROUT_MUST_USE
wearout_status wearout_config_set_guess_with_shapes(struct wearout_config *config,
                                                    const struct wearout_guess *guess,
                                                    const struct wearout_shapes *shapes);

// Sets a prior that knows only the range of the shape. It has no answer before the first failure.
WEAROUT_MUST_USE
wearout_status wearout_config_set_non_informative(struct wearout_config *config,
                                                  const struct wearout_grid *grid);

// Sets a prior that is certain of the process, and so learns nothing.
WEAROUT_MUST_USE
wearout_status wearout_config_set_known(struct wearout_config *config,
                                        const struct wearout_weibull *process);

// Sets which failures are learned from. Every real machine should have this. Without it, one trip
// just after commissioning outweighs years of wear, and ten retries count as ten failures.
WEAROUT_MUST_USE
wearout_status wearout_config_set_failure_filter(struct wearout_config *config,
                                                 const struct wearout_failure_filter *filter);

// Begins each life with a warranty under which the maker repairs. It replaces any other.
WEAROUT_MUST_USE
wearout_status wearout_config_set_warranty(struct wearout_config *config,
                                           const struct wearout_warranty *warranty);

// Begins each life with a warranty that replaces a unit that fails early. It replaces any other
// warranty, and does not go with a discount.
WEAROUT_MUST_USE
wearout_status wearout_config_set_replacement_warranty(struct wearout_config *config,
                                                       const struct wearout_replacement_warranty *warranty);

// Adds extensions to either kind of warranty. Without a warranty, they begin at age 0.
WEAROUT_MUST_USE
wearout_status wearout_config_set_extension(struct wearout_config *config,
                                            const struct wearout_extension *extension);

// Lets the plan include preventive maintenance, and lets WEAROUT_EVENT_MAINTENANCE be recorded.
WEAROUT_MUST_USE
wearout_status wearout_config_set_maintenance(struct wearout_config *config,
                                              const struct wearout_maintenance *maintenance);

// Weighs downtime against cost.
WEAROUT_MUST_USE
wearout_status wearout_config_set_downtime(struct wearout_config *config,
                                           const struct wearout_downtime *downtime);

// Makes a cost count for less the later it is paid.
WEAROUT_MUST_USE
wearout_status wearout_config_set_discount(struct wearout_config *config,
                                           const struct wearout_discount *discount);

// Sets the latest replacement age to consider. If none earlier is better, the advice is to keep
// running. The default is 100 times the largest of the prior's reference age or scale, the
// warranty's end and the oldest age seen.
WEAROUT_MUST_USE
wearout_status wearout_config_set_max_age(struct wearout_config *config,
                                          float max_age);

// Starts `state` for a new unit, with no evidence yet. `size` is sizeof *state. The config is
// copied. A state that was in use forgets what it has seen.
//
// This state remembers nothing across a reboot unless you call wearout_save and wearout_load.
// wearout_init_with_storage makes one that does.
WEAROUT_MUST_USE
wearout_status wearout_init(struct wearout_state *state,
                            size_t size,
                            const struct wearout_config *config);

// Learns that `event`, one of the WEAROUT_EVENT_ constants, happened when the running unit had
// this `age`. Ages never decrease within a life.
//
// A state with storage also writes a snapshot, and the event is safe once this returns WEAROUT_OK.
WEAROUT_MUST_USE
wearout_status wearout_record(struct wearout_state *state,
                              uint32_t event,
                              float age);

// Learns that the unit is still running at `age`, and writes nothing to storage. It is cheap, so
// call it whenever the hour meter moves, and always before asking for advice.
WEAROUT_MUST_USE wearout_status wearout_run_to(struct wearout_state *state, float age);

// Says what `state` has seen, without working out any advice.
WEAROUT_MUST_USE
wearout_status wearout_get_history(struct wearout_state *state,
                                   struct wearout_history *history);

// Gives the advice as of the latest event. It depends on the config and the events alone, and
// not on when or how often it was asked for.
WEAROUT_MUST_USE
wearout_status wearout_get_advice(struct wearout_state *state,
                                  struct wearout_advice *advice);

// Gives the same advice as wearout_get_advice, and calls `between` after each short step of the
// work. Some policies take a small chip many seconds, so feed the watchdog there, and run whatever
// cannot wait. It can be called thousands of times. `context` may be null.
WEAROUT_MUST_USE
wearout_status wearout_get_advice_in_steps(struct wearout_state *state,
                                           struct wearout_advice *advice,
                                           wearout_between_steps between,
                                           void *context);

// Gives the failures to expect over the next `horizon` of the running unit's age.
WEAROUT_MUST_USE
wearout_status wearout_get_forecast(struct wearout_state *state,
                                    float horizon,
                                    struct wearout_forecast *forecast);

// Starts `state` as wearout_init does, but it will keep what it sees in `storage`. A power cut at
// any byte of a write then loses at most that one change. Call wearout_restore next.
//
// If the slots turn out to be empty, `seed` becomes the identity of the new history in a fleet.
// Give each state another random seed at every start. A serial number would repeat when the
// storage is erased.
WEAROUT_MUST_USE
wearout_status wearout_init_with_storage(struct wearout_state *state,
                                         size_t size,
                                         const struct wearout_config *config,
                                         const struct wearout_storage *storage,
                                         uint64_t seed);

// Loads the latest snapshot, if the slots have one. Until this has succeeded, the calls that need
// the history return WEAROUT_ERROR_NOT_RESTORED. Afterwards it does nothing.
//
// After WEAROUT_ERROR_READ, call it again. An error about a snapshot means that the slots hold a
// history that cannot be loaded. Nothing is written over it until you call wearout_start_again.
WEAROUT_MUST_USE wearout_status wearout_restore(struct wearout_state *state);

// Gives up a history that wearout_restore could not load, and begins a new one. The next write
// makes that permanent. If the history was loaded, it does nothing.
WEAROUT_MUST_USE wearout_status wearout_start_again(struct wearout_state *state);

// Stores the age that wearout_run_to has reached, and any change whose write failed. Call it now
// and then, and before the power fails.
WEAROUT_MUST_USE wearout_status wearout_checkpoint(struct wearout_state *state);

// Takes back the latest event of wearout_record, however many checkpoints and reboots have followed
// it, and stores that. The unit goes back to the age that it had just before the event. Only one
// event can be taken back, and not one whose write failed.
WEAROUT_MUST_USE wearout_status wearout_undo(struct wearout_state *state);

// Writes what `state` has seen to the front of `buffer`, and the number of bytes to `length`. That
// is enough for storage that replaces a value all at once. `size` is at least
// WEAROUT_SNAPSHOT_SIZE, or with maintenance WEAROUT_SNAPSHOT_SIZE_WITH_MAINTENANCE.
//
// `device` is the identity of this history in a fleet, and `revision` must be higher in each later
// snapshot of it. The host keeps the highest revision of each device.
//
// A state with storage has its own identity and revision, so it is refused: send the host its slots.
WEAROUT_MUST_USE
wearout_status wearout_save(struct wearout_state *state,
                            uint64_t device,
                            uint64_t revision,
                            uint8_t *buffer,
                            size_t size,
                            size_t *length);

// Replaces what `state` has seen with the snapshot at the front of `bytes`, and gives the `device`
// and the `revision` that it was saved with. The config stays. A state with storage is refused.
WEAROUT_MUST_USE
wearout_status wearout_load(struct wearout_state *state,
                            const uint8_t *bytes,
                            size_t size,
                            uint64_t *device,
                            uint64_t *revision);

// Writes what `status` means into `buffer`, in English and in ASCII. The text of a bad setting
// names its key in a configuration file, as in "costs.repair is negative; give ...".
//
// The text is cut to fit `size`, and ends with a zero byte. The result is `buffer`, or "" if
// `buffer` is null or `size` is 0, so it can always be printed. The wording may change.
const char *wearout_status_text(wearout_status status, char *buffer, size_t size);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* WEAROUT_H */
