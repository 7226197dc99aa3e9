const ZONE = '(?:Z|[+-](?:0\\d|1[0-3]):[0-5]\\d)?';
const DATE = '[1-9]\\d{3}-\\d\\d-\\d\\d';
const TIME = '(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{1,9})?';
const FLOATING = /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|-?INF|NaN)$/;

// Validators need not take more than 18 digits.
const SHAPES = new Map([
  ['string', /^/],
  ['boolean', /^(?:true|false|0|1)$/],
  ['integer', /^[+-]?\d{1,18}$/],
  ['long', /^[+-]?\d{1,18}$/],
  ['int', /^[+-]?\d{1,9}$/],
  ['decimal', /^[+-]?(?=.{1,19}$)(?:\d+(?:\.\d+)?|\.\d+)$/],
  ['double', FLOATING],
  ['float', FLOATING],
  ['date', new RegExp(`^${DATE}${ZONE}$`)],
  ['time', new RegExp(`^${TIME}${ZONE}$`)],
  ['dateTime', new RegExp(`^${DATE}T${TIME}${ZONE}$`)],
]);

/** Whether every XML Schema validator accepts `value` for the built-in type of that name. It errs towards no. */
export function isSchemaValue(type: string, value: string): boolean {
  if (!SHAPES.get(type)?.test(value)) return false;
  const day = value.slice(0, 10);
  return !type.startsWith('date') || new Date(day).toJSON()?.startsWith(day) === true;
}
