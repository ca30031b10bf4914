/* A driver for the MSM6242B, RTC-62421 and RTC-72421. It leaves the chip in the hour mode that it finds. */
#ifndef RTC6242_H
#define RTC6242_H

#include <time.h>

/* Each returns 0, or -1 if the oscillator has stopped. Years run from 1970 to 2069. */
int rtc6242_get(struct tm *time);
int rtc6242_set(const struct tm *time);

/* The board supplies these. */
unsigned board_read(unsigned address);
void board_write(unsigned address, unsigned value);
void board_delay_us(unsigned us);

#endif
