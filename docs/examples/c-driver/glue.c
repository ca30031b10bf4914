#include "rtc6242.h"
#include "rtc_tb.h"

unsigned board_read(unsigned address) { return rtc_tb_read(address); }
void board_write(unsigned address, unsigned value) { rtc_tb_write(address, value); }
void board_delay_us(unsigned us) { rtc_tb_wait_ns(1000ull * us); }

static int get(struct rtc_tb_time *t) {
  struct tm tm = {0};
  int error = rtc6242_get(&tm);
  *t = (struct rtc_tb_time){tm.tm_year % 100, tm.tm_mon + 1, tm.tm_mday, tm.tm_hour, tm.tm_min, tm.tm_sec, 0};
  return error;
}

static int set(const struct rtc_tb_time *t) {
  struct tm tm = {.tm_year = t->year + (t->year < 70 ? 100 : 0), .tm_mon = t->month - 1, .tm_mday = t->day,
                  .tm_hour = t->hour, .tm_min = t->minute, .tm_sec = t->second, .tm_wday = t->weekday};
  return rtc6242_set(&tm);
}

int main(void) { return rtc_tb_serve_driver(NULL, get, set); }
