/* Correct as it stands. Each FAULT_ macro plants one mistake that real drivers make. */
#include "rtc6242.h"

enum { S1 = 0x0, MI1 = 0x2, H1 = 0x4, H10 = 0x5, D1 = 0x6, MO1 = 0x8, Y1 = 0xa, W = 0xc, CD = 0xd, CF = 0xf };
enum { HOLD = 1, BUSY = 2, IRQ = 4, PM = 4, HOURS_24 = 4 };

#ifdef FAULT_SHORT_TIMEOUT
#define TRIES 2
#else
#define TRIES 12 /* BUSY lasts 190 us at most */
#endif

/* Writing 1 to IRQ leaves a pending interrupt alone. */
static void release(void) { board_write(CD, IRQ); }

static int hold(void) {
#ifdef FAULT_NO_HOLD
  return 0;
#endif
  for (int tries = 0; tries < TRIES; tries++) {
    board_write(CD, IRQ | HOLD);
#ifdef FAULT_IGNORES_BUSY
    return 0;
#endif
    if (!(board_read(CD) & BUSY)) return 0;
    release();
    board_delay_us(70);
#ifdef FAULT_NO_TIMEOUT
    tries = 0;
#endif
  }
  return -1;
}

static int read_pair(unsigned units, unsigned tens_mask) {
  int value = (int)board_read(units);
  return value + 10 * (int)(board_read(units + 1) & tens_mask);
}

static void write_pair(unsigned units, int value, unsigned flags) {
  board_write(units, (unsigned)value % 10);
  board_write(units + 1, (unsigned)value / 10 | flags);
}

int rtc6242_get(struct tm *time) {
  if (hold() != 0) return -1;
  time->tm_sec = read_pair(S1, 7);
  time->tm_min = read_pair(MI1, 7);
  time->tm_hour = read_pair(H1, 3);
  if (!(board_read(CF) & HOURS_24)) time->tm_hour = time->tm_hour % 12 + (board_read(H10) & PM ? 12 : 0);
  time->tm_mday = read_pair(D1, 3);
  time->tm_mon = read_pair(MO1, 1) - 1;
  time->tm_year = read_pair(Y1, 15);
  if (time->tm_year < 70) time->tm_year += 100;
  time->tm_wday = (int)board_read(W);
#ifdef FAULT_SLOW_UNDER_HOLD
  board_delay_us(1200000);
#endif
  release();
  return 0;
}

int rtc6242_set(const struct tm *time) {
  int hour = time->tm_hour;
  unsigned pm = 0;
  if (hold() != 0) return -1;
  if (!(board_read(CF) & HOURS_24)) {
    pm = hour >= 12 ? PM : 0;
    hour %= 12;
#ifndef FAULT_HOUR_0
    if (hour == 0) hour = 12;
#endif
  }
  write_pair(S1, time->tm_sec, 0);
  write_pair(MI1, time->tm_min, 0);
  write_pair(H1, hour, pm);
  write_pair(D1, time->tm_mday, 0);
  write_pair(MO1, time->tm_mon + 1, 0);
  write_pair(Y1, time->tm_year % 100, 0);
  board_write(W, (unsigned)time->tm_wday);
#ifndef FAULT_KEEPS_HOLD
  release();
#endif
  return 0;
}
