// A made-up pump, in place of a real one's fault input and hour meter.

#ifndef PLANT_H
#define PLANT_H

typedef enum { PLANT_FAILURE, PLANT_REPLACEMENT, PLANT_RUNNING, PLANT_RESET, PLANT_END } plant_kind;

typedef struct {
    plant_kind kind;
    float hours;
} plant_news;

// What happens next. The pump goes on where it was when the controller is reset.
plant_news plant_next(void);

#endif
