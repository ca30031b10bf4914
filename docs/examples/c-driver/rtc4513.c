/*
 * A driver for the RTC-4513, with its glue. It sends nibbles, or with BIT_BANGED moves the three pins itself.
 * Correct as it stands. Each FAULT_ macro plants one mistake.
 */
#include "rtc_tb.h"

enum { S1 = 0x0, H1 = 0x4, H10 = 0x5, W = 0xc, CF = 0xf, WRITE = 0x3, READ = 0xc };
enum { RESET = 1, STOP = 2, HOURS_24 = 4, PM = 4, FO = 8, FR = 8 };

#ifdef BIT_BANGED
#ifdef FAULT_FAST_CLOCK
#define LOW_NS 200
#else
#define LOW_NS 300
#endif

static void open_frame(void) { rtc_tb_set_ce(1); }

static void close_frame(void) {
  rtc_tb_set_clk(0);
  rtc_tb_release_data();
  rtc_tb_wait_ns(20);
  rtc_tb_set_ce(0);
  rtc_tb_wait_ns(300);
}

static void rise(void) {
  rtc_tb_wait_ns(LOW_NS);
  rtc_tb_set_clk(1);
}

static void send(unsigned nibble) {
  for (int bit = 0; bit < 4; bit++) {
    rtc_tb_set_clk(0);
    rtc_tb_set_data(nibble >> bit & 1);
    rise();
    rtc_tb_wait_ns(50);
    rtc_tb_release_data();
    rtc_tb_wait_ns(250);
  }
}

/* Each bit was launched by the rise before it: the first by the last rise of the address. */
static unsigned receive(void) {
  static unsigned early;
  unsigned nibble = 0;
  for (int bit = 0; bit < 4; bit++) {
    unsigned level = rtc_tb_sample_data();
#ifdef FAULT_EARLY_SAMPLE
    if (bit > 0) level = early;
#endif
    nibble |= level << bit;
    rtc_tb_set_clk(0);
    rise();
    rtc_tb_wait_ns(100);
#ifdef FAULT_EARLY_SAMPLE
    early = rtc_tb_sample_data();
#endif
    rtc_tb_wait_ns(200);
  }
  (void)early;
  return nibble;
}
#else
#define open_frame rtc_tb_frame_open
#define close_frame rtc_tb_frame_close
#define send rtc_tb_send
#define receive rtc_tb_receive
#endif

static void read_burst(unsigned address, unsigned *values, int count) {
  open_frame();
  send(READ);
  send(address);
  for (int i = 0; i < count; i++) values[i] = receive();
  close_frame();
}

static void write_burst(unsigned address, const unsigned *values, int count) {
  open_frame();
  send(WRITE);
  send(address);
  for (int i = 0; i < count; i++) send(values[i]);
  close_frame();
}

static int get(struct rtc_tb_time *t) {
  unsigned mode, r[13];
  read_burst(CF, &mode, 1);
  read_burst(S1, r, 13);
#ifndef FAULT_IGNORES_FR
  if (r[W] & FR) read_burst(S1, r, 13); /* the seconds stepped during the frame */
#endif
  if (r[1] & FO) return -1;
  t->second = (int)(r[0] + 10 * (r[1] & 7));
  t->minute = (int)(r[2] + 10 * (r[3] & 7));
  t->hour = (int)(r[H1] + 10 * (r[H10] & 3));
  if (!(mode & HOURS_24)) t->hour = t->hour % 12 + (r[H10] & PM ? 12 : 0);
  t->day = (int)(r[6] + 10 * (r[7] & 3));
  t->month = (int)(r[8] + 10 * (r[9] & 1));
  t->year = (int)(r[10] + 10 * r[11]);
  return 0;
}

/* It also chooses 24-hour mode. */
static int set(const struct rtc_tb_time *t) {
  const int pairs[6] = {t->second, t->minute, t->hour, t->day, t->month, t->year};
  const unsigned stop = HOURS_24 | STOP | RESET, run = HOURS_24;
  unsigned r[13];
  for (int i = 0; i < 12; i++) r[i] = (unsigned)(i % 2 ? pairs[i / 2] / 10 : pairs[i / 2] % 10);
  r[W] = (unsigned)t->weekday;
  write_burst(CF, &stop, 1);
  write_burst(CF, &(unsigned){HOURS_24 | STOP}, 1);
  write_burst(S1, r, 13);
  write_burst(CF, &run, 1);
  return 0;
}

int main(void) { return rtc_tb_serve_driver(NULL, get, set); }
