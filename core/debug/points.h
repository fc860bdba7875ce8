/* Breakpoints and watchpoints. */
#pragma once
#include "core/debug/expression.h"

enum { POINTS_LIMIT = 64 };

struct bus_access {
    enum cpu_access kind;
    uint16_t address;
    uint8_t value;
};

struct point {
    unsigned id, cpu;
    enum cpu_access kind; /* CPU_FETCH for a breakpoint. */
    uint16_t address;
    uint32_t length;
    bool is_enabled;
    uint64_t hits;
    char *condition_text; /* NULL for none. */
    struct expression condition;
};

struct points { /* All zeros holds none. */
    struct point all[POINTS_LIMIT];
    size_t count;
    unsigned last_id;
};

/* Takes the kind, place and state of `model`. `cpu` is the one that it names. NULL on failure. */
struct point *points_add(struct points *points, struct point model, const char *condition,
                         const struct cpu *cpu, struct failure *failure);
struct point *points_find(struct points *points, unsigned id); /* Or NULL. */
void points_remove(struct points *points, struct point *point);
void points_clear(struct points *points);
bool points_any_enabled(const struct points *points);

/* The empty text is no condition. On failure the old one stays. */
bool point_set_condition(struct point *point, const char *text, const struct cpu *cpu,
                         struct failure *failure);
bool point_covers(const struct point *point, struct bus_access access);
bool point_condition_holds(const struct point *point, const struct cpu *cpu, struct bus_access access);
