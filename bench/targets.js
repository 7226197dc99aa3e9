// A target compares Chasm's figures with those of `against`: a peer in the same workload, `{ workload }` for Chasm in
// another one, or `{ workload, peer }`. It holds a `value(own, other)` and the bound on it.

const nameOf = (against) =>
  typeof against === 'string' ? against : [against.peer, against.workload].filter(Boolean).join(' on ');

export function fasterThan(against, atLeast) {
  const value = (own, other) => other.seconds / own.seconds;
  return { text: `speed over ${nameOf(against)}`, against, value, atLeast, unit: '×' };
}

export function timeWithin(against, atMost) {
  const value = (own, other) => own.seconds / other.seconds;
  return { text: `time over ${nameOf(against)}`, against, value, atMost, unit: '×' };
}

export function memoryWithin(against, atMost) {
  return {
    text: `memory over ${nameOf(against)}`,
    against,
    value: (own, other) => own.mib / other.mib,
    atMost,
    unit: '×',
  };
}

export function memoryUnder(atMost) {
  return { text: 'peak memory', value: (own) => own.mib, atMost, unit: ' MiB' };
}

/** `met`, `missed`, or `not measured`. Against a peer that was stopped the value is a bound, which can only be met. */
export function judge({ text, against, value, atLeast, atMost, unit }, own, other) {
  const goal = atLeast === undefined ? `at most ${atMost}${unit}` : `at least ${atLeast}${unit}`;
  const figure = own && !own.stopped && (other || !against) ? value(own, other) : NaN;
  if (Number.isNaN(figure)) return { verdict: 'not measured', text: `${text} (${goal})` };
  const met = figure >= (atLeast ?? -Infinity) && figure <= (atMost ?? Infinity);
  const bound = other?.stopped ? (atLeast === undefined ? 'under ' : 'over ') : '';
  return {
    verdict: met ? 'met' : bound ? 'not measured' : 'missed',
    text: `${text}: ${bound}${figure.toFixed(figure < 100 ? 2 : 0)}${unit} (${goal})`,
  };
}
