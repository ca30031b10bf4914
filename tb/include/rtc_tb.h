/*
 * Connects C or C++ code to rtc-tb. Include it in one source file; there is nothing to link.
 *
 *   A driver:     main() returns rtc_tb_serve_driver(...), for  rtc-tb host --part P -- ./program
 *   An emulator:  main() returns rtc_tb_serve_emulator(...), for  rtc-tb verify --part P -- ./program
 *
 * Standard input and output carry the protocol. On Unix, what your own code prints goes to standard error instead.
 *
 * MIT licence.
 */
#ifndef RTC_TB_H
#define RTC_TB_H

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(__unix__) || defined(__APPLE__)
#include <unistd.h>
#define RTC_TB_UNIX 1
#endif

/* ---- Lines ---- */

static char rtc_tb_pending[4096];
static size_t rtc_tb_pending_length;
static char rtc_tb_line[256];
#ifdef RTC_TB_UNIX
static int rtc_tb_output = 1;
#endif

static inline void rtc_tb_connect(void) {
#ifdef RTC_TB_UNIX
  rtc_tb_output = dup(1);
  dup2(2, 1);
#endif
}

static inline void rtc_tb_flush(void) {
  size_t sent = 0;
  while (sent < rtc_tb_pending_length) {
#ifdef RTC_TB_UNIX
    long count = (long)write(rtc_tb_output, rtc_tb_pending + sent, rtc_tb_pending_length - sent);
#else
    long count = (long)fwrite(rtc_tb_pending + sent, 1, rtc_tb_pending_length - sent, stdout);
    fflush(stdout);
#endif
    if (count <= 0) exit(1);
    sent += (size_t)count;
  }
  rtc_tb_pending_length = 0;
}

/* Lines are kept until an answer is needed, which saves most system calls. */
static inline void rtc_tb_print(const char *format, ...) {
  va_list values;
  if (rtc_tb_pending_length + 128 > sizeof rtc_tb_pending) rtc_tb_flush();
  va_start(values, format);
  rtc_tb_pending_length += (size_t)vsnprintf(rtc_tb_pending + rtc_tb_pending_length, 128, format, values);
  va_end(values);
}

/* The bench closes the input when it is done. */
static inline const char *rtc_tb_next_line(void) {
  rtc_tb_flush();
  if (!fgets(rtc_tb_line, (int)sizeof rtc_tb_line, stdin)) exit(0);
  return rtc_tb_line;
}

static inline unsigned rtc_tb_answer(void) { return (unsigned)strtoul(rtc_tb_next_line(), NULL, 16); }

static inline int rtc_tb_unknown_line(const char *role) {
  fprintf(stderr, "rtc_tb.h: this program is %s, and got the line %s", role, rtc_tb_line);
  return 2;
}

/* ---- A driver's bus. Only the low four bits of an address or a value count. ---- */

/* On the RTC-4513, each of these two is a frame of its own. */
static inline unsigned rtc_tb_read(unsigned address) {
  rtc_tb_print("r %x\n", address & 15);
  return rtc_tb_answer();
}

static inline void rtc_tb_write(unsigned address, unsigned value) {
  rtc_tb_print("w %x %x\n", address & 15, value & 15);
}

/* Lets RTC time pass. Map every delay of the driver to it. */
static inline void rtc_tb_wait_ns(unsigned long long ns) { rtc_tb_print("wait %llu\n", ns); }

/* The RTC-4513 by nibbles. The bench times the pins. */
static inline void rtc_tb_frame_open(void) { rtc_tb_print("frame open\n"); }
static inline void rtc_tb_frame_close(void) { rtc_tb_print("frame close\n"); }
static inline void rtc_tb_send(unsigned nibble) { rtc_tb_print("send %x\n", nibble & 15); }

static inline unsigned rtc_tb_receive(void) {
  rtc_tb_print("receive\n");
  return rtc_tb_answer();
}

/* The RTC-4513 by its pins. The driver times them, and is held to every limit. */
static inline void rtc_tb_set_ce(int high) { rtc_tb_print("pin ce %d\n", high != 0); }
static inline void rtc_tb_set_clk(int high) { rtc_tb_print("pin clk %d\n", high != 0); }
static inline void rtc_tb_set_data(int high) { rtc_tb_print("pin data %d\n", high != 0); }
static inline void rtc_tb_release_data(void) { rtc_tb_print("pin data z\n"); }

static inline unsigned rtc_tb_sample_data(void) {
  rtc_tb_print("sample\n");
  return rtc_tb_answer();
}

/* ---- A driver's calls ---- */

struct rtc_tb_time {
  int year;       /* 0 to 99 */
  int month, day; /* from 1 */
  int hour;       /* 0 to 23, in either mode of the chip */
  int minute, second;
  int weekday; /* 0 for Sunday to 6; only for `set` */
};

static inline void rtc_tb_end_call(int error) { rtc_tb_print(error ? "failed\n" : "done\n"); }

/* Each function returns 0, or anything else for an error. Give NULL for one that the driver lacks. */
static inline int rtc_tb_serve_driver(int (*init)(void), int (*get)(struct rtc_tb_time *),
                                      int (*set)(const struct rtc_tb_time *)) {
  rtc_tb_connect();
  for (;;) {
    struct rtc_tb_time t = {0, 0, 0, 0, 0, 0, 0};
    const char *line = rtc_tb_next_line();
    if (strncmp(line, "init", 4) == 0) {
      rtc_tb_end_call(init && init() != 0);
    } else if (strncmp(line, "get", 3) == 0) {
      if (!get) rtc_tb_print("unsupported\n");
      else if (get(&t) != 0) rtc_tb_end_call(1);
      else rtc_tb_print("done %02d-%02d-%02d %02d:%02d:%02d\n", t.year, t.month, t.day, t.hour, t.minute, t.second);
    } else if (sscanf(line, "set %d-%d-%d %d:%d:%d %d", &t.year, &t.month, &t.day, &t.hour, &t.minute, &t.second,
                      &t.weekday) == 7) {
      if (!set) rtc_tb_print("unsupported\n");
      else rtc_tb_end_call(set(&t) != 0);
    } else {
      return rtc_tb_unknown_line("a driver, for rtc-tb host");
    }
  }
}

/* ---- An emulator ---- */

struct rtc_tb_emulator {
  void (*power_on)(void); /* may be NULL: each scenario has a process of its own */
  unsigned (*read)(unsigned address);
  void (*write)(unsigned address, unsigned value);
  void (*advance)(unsigned long long ns); /* nothing else may move the clock */
  void (*select)(int high);               /* CS1, or CE around each frame; may be NULL */
  int (*stdp_low)(void);                  /* may be NULL */
};

/* Advances in steps, until the time is up or STD.P has changed. */
static inline void rtc_tb_watch(const struct rtc_tb_emulator *chip, unsigned long long ns, unsigned long long step) {
  unsigned long long passed = 0;
  int before = chip->stdp_low() != 0, low = before;
  while (passed < ns && low == before) {
    if (step > ns - passed) step = ns - passed;
    chip->advance(step);
    passed += step;
    low = chip->stdp_low() != 0;
  }
  rtc_tb_print("%llu %d\n", passed, low);
}

static inline int rtc_tb_serve_emulator(const struct rtc_tb_emulator *chip) {
  rtc_tb_connect();
  for (;;) {
    unsigned address, value;
    unsigned long long ns, step;
    const char *line = rtc_tb_next_line();
    if (sscanf(line, "r %x", &address) == 1) {
      rtc_tb_print("%x\n", (chip->read)(address) & 15);
    } else if (sscanf(line, "wait %llu", &ns) == 1) {
      chip->advance(ns);
    } else if (sscanf(line, "watch %llu %llu", &ns, &step) == 2) {
      rtc_tb_watch(chip, ns, step);
    } else if (sscanf(line, "w %x %x", &address, &value) == 2) {
      (chip->write)(address, value);
    } else if (sscanf(line, "select %u", &value) == 1) {
      (chip->select)(value != 0);
    } else if (strncmp(line, "power-on", 8) == 0) {
      if (chip->power_on) chip->power_on();
      rtc_tb_print("ready%s%s\n", chip->select ? " select" : "", chip->stdp_low ? " stdp" : "");
    } else {
      return rtc_tb_unknown_line("an emulator, for rtc-tb verify or run");
    }
  }
}

#endif
