export const STATUS = {
  done: 0,
  /** The answer is no: inconsistent, not entailed, readings differ. */
  no: 1,
  /** Bad input or usage, or a file that cannot be read or written. */
  badInput: 2,
  /** A limit was reached, so the result is incomplete or unknown. */
  limit: 3,
} as const;

/** By the convention of shells, 128 plus the number of the signal. */
export const SIGNAL_STATUS = { SIGHUP: 129, SIGINT: 130, SIGPIPE: 141, SIGTERM: 143 } as const;

export type Status = (typeof STATUS)[keyof typeof STATUS] | (typeof SIGNAL_STATUS)[keyof typeof SIGNAL_STATUS];

/** The command was ended from outside. Without a message it ends silently. */
export class Interruption extends Error {
  constructor(
    readonly signal: keyof typeof SIGNAL_STATUS,
    message: string = '',
  ) {
    super(message);
  }
}

/** The signals that ask a command to end. */
export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function interruption(signal: Interruption['signal']): Interruption {
  return new Interruption(
    signal,
    `${signal === 'SIGINT' ? 'interrupted' : `ended by ${signal}`}; the result is incomplete`,
  );
}
