/** A VCD word or a CSV line. It also bounds the width of a vector. */
export const MAX_TOKEN_BYTES = 1 << 20;
export const MAX_NAME_LENGTH = 4096;
export const MAX_SCOPE_DEPTH = 256;
export const MAX_SIGNALS = 1_000_000;
export const MAX_COLUMNS = 4096;
export const MAX_TIME_DIGITS = 30;
export const MAX_YEARS = 1_000_000;
/** A sigrok session: three minutes of 16 channels at 24 MHz. */
export const MAX_UNPACKED_BYTES = 8 * 2 ** 30;
export const MAX_ARCHIVE_MEMBERS = 100_000;
