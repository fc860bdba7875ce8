#include "core/chips/upd1990.h"

#include "core/base/events.h"

enum { REGISTER_BITS = 40, COMMAND_SETS_TP = 4 };
enum { SECONDS_PER_DAY = 86400, DAYS_PER_YEAR = 365, FEBRUARY = 2, DECEMBER = 12, WEEKDAY_OF_1970 = 4 };

#define ALL_BITS ((UINT64_C(1) << REGISTER_BITS) - 1)

struct date {
    unsigned month, day, weekday, second_of_day;
};

static unsigned from_bcd(uint8_t bcd) {
    return (bcd >> 4) * 10 + (bcd & 15);
}

static uint64_t to_bcd(unsigned number) {
    return (number / 10 << 4 | number % 10) & 0xff;
}

static struct date unpack(uint64_t bits) {
    return (struct date){
        .month = bits >> 36,
        .weekday = bits >> 32 & 15,
        .day = from_bcd(bits >> 24),
        .second_of_day = (from_bcd(bits >> 16) * 60 + from_bcd(bits >> 8)) * 60 + from_bcd(bits),
    };
}

static uint64_t pack(struct date date) {
    unsigned minutes = date.second_of_day / 60;
    return (uint64_t)(date.month << 4 | date.weekday) << 32 | to_bcd(date.day) << 24 |
           to_bcd(minutes / 60) << 16 | to_bcd(minutes % 60) << 8 | to_bcd(date.second_of_day % 60);
}

static unsigned days_of_month(unsigned month) {
    static const uint8_t days[DECEMBER + 1] = {31, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month <= DECEMBER ? month : 0];
}

static uint64_t count_on(uint64_t counters, uint64_t seconds) {
    if (seconds == 0) {
        return counters;
    }
    struct date date = unpack(counters);
    seconds += date.second_of_day;
    uint64_t days = seconds / SECONDS_PER_DAY;
    date.second_of_day = seconds % SECONDS_PER_DAY;
    date.weekday = (date.weekday + days) % 7;
    /* Within a year any date has become a possible one, and from there all years are alike. */
    days = days > DAYS_PER_YEAR ? DAYS_PER_YEAR + days % DAYS_PER_YEAR : days;
    for (; days > 0; days--) {
        if (date.day++ >= days_of_month(date.month)) {
            date.day = 1;
            date.month = date.month < DECEMBER ? date.month + 1 : 1;
        }
    }
    return pack(date);
}

static uint64_t seconds_uncounted(const struct upd1990 *chip, uint64_t now) {
    return chip->mode == UPD1990_SET ? 0 : (now - chip->counted_at) / chip->cycles_per_second;
}

static uint64_t counters_at(const struct upd1990 *chip, uint64_t now) {
    return count_on(chip->counters, seconds_uncounted(chip, now));
}

void upd1990_init(struct upd1990 *chip, uint32_t cycles_per_second) {
    *chip = (struct upd1990){.cycles_per_second = cycles_per_second};
}

static void enter_mode(struct upd1990 *chip, enum upd1990_mode mode, uint64_t now) {
    if (chip->mode == UPD1990_SET) {
        chip->counted_at = now;
    }
    chip->mode = mode;
    if (mode == UPD1990_SET) {
        chip->counters = chip->shift_register;
        chip->was_set = true;
    } else if (mode == UPD1990_READ) {
        chip->shift_register = counters_at(chip, now);
    }
}

void upd1990_set_inputs(struct upd1990 *chip, struct upd1990_inputs inputs, uint64_t now) {
    if (inputs.strobe && !chip->strobe && inputs.command < COMMAND_SETS_TP) {
        enter_mode(chip, inputs.command, now);
    }
    if (inputs.clock && !chip->clock && chip->mode == UPD1990_SHIFT) {
        chip->shift_register = chip->shift_register >> 1 | (uint64_t)inputs.data << (REGISTER_BITS - 1);
    }
    chip->strobe = inputs.strobe;
    chip->clock = inputs.clock;
}

struct upd1990_output upd1990_data_out(const struct upd1990 *chip, uint64_t now) {
    if (chip->mode == UPD1990_SHIFT || chip->mode == UPD1990_SET) {
        return (struct upd1990_output){chip->shift_register & 1, NEVER};
    }
    uint64_t half_wave = chip->cycles_per_second / (chip->mode == UPD1990_HOLD ? 2 : 1);
    uint64_t halves = (now - chip->counted_at) / half_wave;
    return (struct upd1990_output){halves & 1, chip->counted_at + (halves + 1) * half_wave};
}

static bool is_leap_year(uint64_t year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

void upd1990_load(struct upd1990 *chip, uint64_t seconds_since_1970, uint64_t now) {
    enum { DAYS_PER_400_YEARS = 146097 };
    uint64_t days = seconds_since_1970 / SECONDS_PER_DAY % DAYS_PER_400_YEARS;
    struct date date = {1, 1, (days + WEEKDAY_OF_1970) % 7, seconds_since_1970 % SECONDS_PER_DAY};
    for (unsigned year = 1970;;) {
        unsigned length = days_of_month(date.month) + (date.month == FEBRUARY && is_leap_year(year));
        if (days < length) {
            break;
        }
        days -= length;
        year += date.month == DECEMBER;
        date.month = date.month % DECEMBER + 1;
    }
    date.day += days;
    chip->counted_at += seconds_uncounted(chip, now) * chip->cycles_per_second;
    chip->counters = pack(date);
}

void upd1990_put_forward(struct upd1990 *chip, uint64_t seconds) {
    chip->counters = count_on(chip->counters, seconds);
}

void upd1990_put_back(struct upd1990 *chip, uint64_t seconds) {
    /* After seven years, date and weekday are the same again. */
    uint64_t cycle = UINT64_C(7) * DAYS_PER_YEAR * SECONDS_PER_DAY;
    upd1990_put_forward(chip, cycle - seconds % cycle);
}

void upd1990_transfer(struct upd1990 *chip, struct state *state) {
    STATE_RANGE(state, "mode", chip->mode, UPD1990_READ);
    state_bool(state, "strobe", &chip->strobe);
    state_bool(state, "clock", &chip->clock);
    STATE_RANGE(state, "shift_register", chip->shift_register, ALL_BITS);
    STATE_RANGE(state, "counters", chip->counters, ALL_BITS);
    STATE_RANGE(state, "counted_at", chip->counted_at, LATEST_TIME);
    state_bool(state, "was_set", &chip->was_set);
}

void upd1990_inspect(const struct upd1990 *chip, struct inspector *inspector, uint64_t now) {
    static const char *const modes[] = {"hold", "shift", "set", "read"};
    struct date date = unpack(counters_at(chip, now));
    unsigned minutes = date.second_of_day / 60;
    inspect_field(inspector, "mode", "%s", modes[chip->mode]);
    inspect_field(inspector, "date", "month %u, day %u, weekday %u", date.month, date.day, date.weekday);
    inspect_field(inspector, "time", "%02u:%02u:%02u", minutes / 60, minutes % 60, date.second_of_day % 60);
    inspect_field(inspector, "shift register", "%010llXh", (unsigned long long)chip->shift_register);
}
