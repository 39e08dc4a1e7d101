// No two fields of a struct have the same value here, so that a swap changes the answer.

#include "cases.h"

#include "check.h"

#define GUESS_TOML                                                                                 \
    "[prior]\nkind='gamma-beta'\nreference_age=2000\nexpected_failures=3\nstrength=1\n"
#define COSTS_TOML "[costs]\nreplacement=9000\nrepair=1200\n"
#define PUMP_TOML GUESS_TOML COSTS_TOML
#define PART_TOML "on_failure='replace'\n" GUESS_TOML "[costs]\nreplacement=100\nfailure=450\n"

static const char *plain(wearout_config *config) {
    configure_pump(config);
    return PUMP_TOML;
}

static const char *shapes_and_costs(wearout_config *config) {
    OK(wearout_config_init(
        config, sizeof *config,
        WITH(wearout_costs, PUMP_PRICES, .repair_per_age = 0.2F, .failure = 300)));
    OK(wearout_config_set_guess_with_shapes(config, PUMP_GUESS,
                                            WITH(wearout_shapes, .shape_min = 1, .shape_max = 4,
                                                 .cells = 6, .shape_c = 5, .shape_d = 1.5F)));
    return GUESS_TOML "shape_min=1\nshape_max=4\ncells=6\nshape_c=5\nshape_d=1.5\n" COSTS_TOML
                      "repair_per_age=0.2\nfailure=300\n";
}

static const char *non_informative(wearout_config *config) {
    configure_pump(config);
    OK(wearout_config_set_non_informative(
        config, WITH(wearout_grid, .shape_min = 0.8F, .shape_max = 3, .cells = 11)));
    return "[prior]\nkind='non-informative'\nshape_min=0.8\nshape_max=3\ncells=11\n" COSTS_TOML;
}

static const char *known(wearout_config *config) {
    configure_pump(config);
    OK(wearout_config_set_known(config, WITH(wearout_weibull, .scale = 1100, .shape = 2.5F)));
    return "[prior]\nkind='known'\nscale=1100\nshape=2.5\n" COSTS_TOML;
}

static const char *keep_running(wearout_config *config) {
    configure_pump(config);
    OK(wearout_config_set_max_age(config, 2000));
    return "max_age=2000\n" PUMP_TOML;
}

static const char *filtered(wearout_config *config) {
    configure_pump(config);
    OK(wearout_config_set_failure_filter(
        config, WITH(wearout_failure_filter, .run_in = 900, .hold_off = 450)));
    return PUMP_TOML "[failures]\nrun_in=900\nhold_off=450\n";
}

static const char *bought_extensions(wearout_config *config) {
    configure_pump(config);
    OK(wearout_config_set_warranty(
        config, WITH(wearout_warranty, .length = 1000, .repair_cost = 50, .failure_cost = 150)));
    OK(wearout_config_set_extension(
        config, WITH(wearout_extension, .length = 250, .price = 900, .count = 2)));
    return PUMP_TOML "[warranty]\nkind='minimal-repair'\nlength=1000\nrepair_cost=50\n"
                     "failure_cost=150\nextension={length=250,price=900,count=2}\n";
}

// The extension comes first, because the order must not matter.
static const char *chosen_extensions(wearout_config *config) {
    configure_pump(config);
    OK(wearout_config_set_extension(
        config, WITH(wearout_extension, .length = 250, .price = 400, .max_count = 4)));
    OK(wearout_config_set_warranty(config, WITH(wearout_warranty, .length = 1000)));
    return PUMP_TOML "[warranty]\nkind='minimal-repair'\nlength=1000\n"
                     "extension={length=250,price=400,max_count=4}\n";
}

static const char *free_replacement(wearout_config *config) {
    configure_pump(config);
    OK(wearout_config_set_replacement_warranty(
        config, WITH(wearout_replacement_warranty, .replacement_length = 500, .repair_length = 700,
                     .repair_cost = 80, .failure_cost = 320)));
    return PUMP_TOML "[warranty]\nkind='replacement-repair'\nreplacement_length=500\n"
                     "repair_length=700\nrepair_cost=80\nfailure_cost=320\n";
}

static const char *pro_rata(wearout_config *config) {
    configure_pump(config);
    OK(wearout_config_set_replacement_warranty(config, WITH(wearout_replacement_warranty,
                                                            .replacement_length = 500,
                                                            .repair_length = 700, .pro_rata = 1)));
    // These are too dear, so the plan has none of them.
    OK(wearout_config_set_extension(
        config, WITH(wearout_extension, .length = 250, .price = 3000, .max_count = 3)));
    return PUMP_TOML "[warranty]\nkind='replacement-repair'\nreplacement_length=500\n"
                     "repair_length=700\npro_rata=true\n"
                     "extension={length=250,price=3000,max_count=3}\n";
}

#define MAINTENANCE_TOML "[maintenance]\ncost=100\nrestoration=0.8\nmax_periods=4\n"

static const char *maintenance(wearout_config *config) {
    configure_pump(config);
    OK(wearout_config_set_maintenance(
        config, WITH(wearout_maintenance, .cost = 100, .restoration = 0.8F, .max_periods = 4)));
    return PUMP_TOML MAINTENANCE_TOML;
}

static const char *downtime(wearout_config *config) {
    maintenance(config);
    OK(wearout_config_set_downtime(config, WITH(wearout_downtime, .replacement = 96, .repair = 60,
                                                .weight = 0.3F, .maintenance = 2,
                                                .replacement_extends_cycle = 1)));
    return PUMP_TOML MAINTENANCE_TOML "[downtime]\nreplacement=96\nrepair=60\nweight=0.3\n"
                                      "maintenance=2\nreplacement_extends_cycle=true\n";
}

static const char *discount(wearout_config *config) {
    configure_pump(config);
    OK(wearout_config_set_discount(config, WITH(wearout_discount, .rate = 0.08F, .per = 6000)));
    return PUMP_TOML "[discount]\nrate=0.08\nper=6000\n";
}

static const char *part(wearout_config *config) {
    OK(wearout_config_init_part(config, sizeof *config,
                                WITH(wearout_part_costs, .replacement = 100, .failure = 450)));
    OK(wearout_config_set_guess(config, PUMP_GUESS));
    return PART_TOML;
}

static const char *part_with_all(wearout_config *config) {
    part(config);
    OK(wearout_config_set_discount(config, WITH(wearout_discount, .rate = 0.08F, .per = 6000)));
    OK(wearout_config_set_downtime(
        config, WITH(wearout_downtime, .replacement = 2, .repair = 30, .weight = 0.4F)));
    return PART_TOML "[discount]\nrate=0.08\nper=6000\n"
                     "[downtime]\nreplacement=2\nrepair=30\nweight=0.4\n";
}

#define FAILURE(age)                                                                               \
    { WEAROUT_EVENT_FAILURE, age }

static const event repaired[] = {FAILURE(870),
                                 FAILURE(1530),
                                 FAILURE(2100),
                                 FAILURE(2500),
                                 FAILURE(2800),
                                 {WEAROUT_EVENT_REPLACEMENT, 3000},
                                 {WEAROUT_EVENT_START, 400},
                                 FAILURE(1240),
                                 {WEAROUT_EVENT_AGE, 1500},
                                 {0, 0}};

static const event maintained[] = {FAILURE(870),  {WEAROUT_EVENT_MAINTENANCE, 1000}, FAILURE(1530),
                                   FAILURE(1800), {WEAROUT_EVENT_AGE, 1900},         {0, 0}};

static const event seals[] = {FAILURE(1894),
                              FAILURE(1420),
                              {WEAROUT_EVENT_REPLACEMENT, 1300},
                              FAILURE(1710),
                              {WEAROUT_EVENT_AGE, 300},
                              {0, 0}};

#define CASE(name, log)                                                                            \
    { #name, name, log }

const test_case cases[] = {
    CASE(plain, repaired),
    CASE(shapes_and_costs, repaired),
    CASE(non_informative, repaired),
    CASE(known, repaired),
    CASE(keep_running, repaired),
    CASE(filtered, repaired),
    CASE(bought_extensions, repaired),
    CASE(chosen_extensions, repaired),
    CASE(free_replacement, repaired),
    CASE(pro_rata, repaired),
    CASE(maintenance, maintained),
    CASE(downtime, maintained),
    CASE(discount, repaired),
    CASE(part, seals),
    CASE(part_with_all, seals),
};
const size_t case_count = COUNT(cases);
