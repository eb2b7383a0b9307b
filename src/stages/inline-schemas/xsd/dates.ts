const YEAR = '-?[0-9]{4,}';
const MONTH = '(?:0[1-9]|1[0-2])';
const DAY = '(?:0[1-9]|[12][0-9]|3[01])';
const DATE = `${YEAR}-${MONTH}-${DAY}`;
const TIME = '(?:(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\\.[0-9]+)?|24:00:00(?:\\.0+)?)';
const ZONE = '(?:Z|[+-](?:0[0-9]|1[0-4]):[0-5][0-9])';

const SECONDS = '(?:[0-9]+(?:\\.[0-9]*)?|\\.[0-9]+)S';
const TIME_SPAN = `T(?:[0-9]+[HM]|${SECONDS}){1,3}`;

/**
 * The date, time and duration types. No `format` fits them: RFC 3339 needs a zone on a time and forbids one on a date,
 * and has no 24:00:00, no year of five digits, and no sign or fraction in a duration.
 * The patterns do without lookahead, which some validators lack.
 */
export const DATE_PATTERNS: Readonly<Record<string, string>> = {
  dateTime: `^${DATE}T${TIME}${ZONE}?$`,
  dateTimeStamp: `^${DATE}T${TIME}${ZONE}$`,
  date: `^${DATE}${ZONE}?$`,
  time: `^${TIME}${ZONE}?$`,
  gYear: `^${YEAR}${ZONE}?$`,
  gYearMonth: `^${YEAR}-${MONTH}${ZONE}?$`,
  // The first edition of XML Schema ended a month with two hyphens.
  gMonth: `^--${MONTH}(?:--)?${ZONE}?$`,
  gMonthDay: `^--${MONTH}-${DAY}${ZONE}?$`,
  gDay: `^---${DAY}${ZONE}?$`,
  duration: `^-?P(?:(?:[0-9]+[YMD]){1,3}(?:${TIME_SPAN})?|${TIME_SPAN})$`,
  dayTimeDuration: `^-?P(?:[0-9]+D(?:${TIME_SPAN})?|${TIME_SPAN})$`,
  yearMonthDuration: '^-?P(?:[0-9]+Y(?:[0-9]+M)?|[0-9]+M)$',
};

/** The types whose patterns do not know how long each month is. */
export const WITH_DAY_OF_MONTH: ReadonlySet<string> = new Set(['dateTime', 'dateTimeStamp', 'date', 'gMonthDay']);
