/*
 * An MSM6242B as an emulator would have it, with its glue at the end.
 * Correct as it stands. Each FAULT_ macro plants one mistake that real emulators make.
 */
#include "rtc_tb.h"

enum { S1 = 0x0, MI1 = 0x2, H1 = 0x4, H10 = 0x5, D1 = 0x6, MO1 = 0x8, Y1 = 0xa, W = 0xc, CD, CE, CF };
enum { HOLD = 1, BUSY = 2, IRQ = 4, ADJ = 8, MASK = 1, ITRPT = 2, RESET = 1, STOP = 2, HOURS_24 = 4, PM = 4 };
enum period { AT_64_HZ, EACH_SECOND, EACH_MINUTE, EACH_HOUR };

#define SECOND_NS 1000000000ull
#define STEP_NS (SECOND_NS / 64)
#define PULSE_NS (SECOND_NS / 128)

static const unsigned stored_bits[13] = {15, 7, 15, 7, 15, 7, 15, 3, 15, 1, 15, 15, 7};
static unsigned digit[13], control_e = MASK, control_f = HOURS_24;
static int selected = 1, held, carry_kept, flag;
static unsigned long long fraction_ns, pulse_left_ns;

static int pair(int units) { return (int)(digit[units] + 10 * digit[units + 1]); }

static void set_pair(int units, int value) {
  digit[units] = (unsigned)value % 10;
  digit[units + 1] = (unsigned)value / 10;
}

/* Returns the carry. */
static int count_pair(int units, int first, int last) {
  int wraps = pair(units) >= last;
  set_pair(units, wraps ? first : pair(units) + 1);
  return wraps;
}

static void raise_event(enum period period) {
  if (control_e >> 2 != (unsigned)period || control_e & MASK) return;
  flag = 1;
  pulse_left_ns = PULSE_NS;
}

static void count_day(void) {
  static const int days[12] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
#ifdef FAULT_LEAP_YEAR
  int leap = digit[Y1] % 4 == 0;
#else
  int leap = pair(Y1) % 4 == 0;
#endif
  int month = pair(MO1);
  digit[W] = (digit[W] + 1) % 7;
  if (count_pair(D1, 1, days[(month + 11) % 12] + (month == 2 && leap)) && count_pair(MO1, 1, 12)) count_pair(Y1, 0, 99);
}

static void count_hour(void) {
  unsigned pm = digit[H10] & PM;
  raise_event(EACH_HOUR);
  digit[H10] &= ~(unsigned)PM;
  if (control_f & HOURS_24) {
    if (count_pair(H1, 0, 23)) count_day();
    return;
  }
  count_pair(H1, 1, 12);
  if (pair(H1) == 12 && !(pm ^= PM)) count_day();
  digit[H10] |= pm;
}

static void count_minute(void) {
  raise_event(EACH_MINUTE);
  if (count_pair(MI1, 0, 59)) count_hour();
}

static void count_second(void) {
  raise_event(EACH_SECOND);
  if (count_pair(S1, 0, 59)) count_minute();
}

static void set_hold(int on) {
  held = on;
  if (held || !carry_kept) return;
  carry_kept = 0;
#ifndef FAULT_HOLD_DROPS_CARRY
  count_second();
#endif
}

static void advance(unsigned long long ns) {
  if (control_f & (STOP | RESET)) return;
  while (ns > 0) {
    unsigned long long step = STEP_NS - fraction_ns % STEP_NS;
    if (step > ns) step = ns;
    ns -= step;
    fraction_ns += step;
    pulse_left_ns -= step < pulse_left_ns ? step : pulse_left_ns;
    if (pulse_left_ns == 0 && !(control_e & ITRPT)) flag = 0;
    if (fraction_ns % STEP_NS == 0) raise_event(AT_64_HZ);
    if (fraction_ns < SECOND_NS) continue;
    fraction_ns = 0;
    if (held) carry_kept = 1;
    else count_second();
  }
}

static int stdp_low(void) { return flag && !(control_e & MASK); }

static unsigned read_register(unsigned address) {
  if (!selected) return 15;
  if (address == H10 && control_f & HOURS_24) return digit[H10] & ~(unsigned)PM;
  if (address <= W) return digit[address];
  if (address == CD) return (held ? HOLD : BUSY) | (stdp_low() ? IRQ : 0);
  return address == CE ? control_e : control_f;
}

static void adjust(void) {
  int rounds_up = pair(S1) >= 30;
  set_pair(S1, 0);
  fraction_ns = 0;
  if (rounds_up) count_minute();
}

static void write_register(unsigned address, unsigned value) {
  if (!selected) return;
  if (address <= W) {
    digit[address] = value & stored_bits[address];
  } else if (address == CD) {
    if (!(value & IRQ)) flag = 0;
    set_hold(value & HOLD);
    if (value & ADJ) adjust();
  } else if (address == CE) {
    control_e = value;
  } else {
    /* The hour mode is taken only with RESET. */
    control_f = value & RESET ? value : (value & ~(unsigned)HOURS_24) | (control_f & HOURS_24);
    if (value & RESET) fraction_ns = 0;
  }
}

static void set_cs1(int high) {
  selected = high;
  if (high) return;
  set_hold(0);
  control_f &= ~(unsigned)RESET;
}

int main(void) {
  static const struct rtc_tb_emulator chip = {NULL, read_register, write_register, advance, set_cs1, stdp_low};
  return rtc_tb_serve_emulator(&chip);
}
