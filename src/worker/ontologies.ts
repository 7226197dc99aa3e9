// Classification and realisation on a worker. The result stays there, and is asked for piece by piece.

import type * as classified from '../api/classify.js';
import type { Documents } from '../api/sources.js';
import type * as realized from '../api/realize.js';
import { open, sendable } from './connection.js';

/** A result of the library with its methods asynchronous. It keeps a worker until it is disposed of. */
type Remote<Result> = {
  readonly [Key in keyof Result]: Result[Key] extends (...args: infer Args) => infer Value
    ? (
        ...args: Args
      ) => Value extends unknown[] ? Promise<Value> : Value extends Iterable<infer Item> ? AsyncIterable<Item> : never
    : Result[Key];
} & { dispose(): void };

export type Taxonomy = Remote<classified.Taxonomy>;
export type Realization = Remote<realized.Realization>;

export async function classify(input: Documents, options: classified.ClassifyOptions = {}): Promise<Taxonomy> {
  const { connection, result } = await open(
    'classify',
    (feeds) => [feeds.documents(input), sendable(options)],
    options,
  );
  return {
    ...result,
    equivalents: (iri) => connection.call('equivalents', [iri]),
    superclasses: (iri, { all } = {}) => connection.call('superclasses', [iri, all]),
    subclasses: (iri, { all } = {}) => connection.call('subclasses', [iri, all]),
    async *write(how = {}) {
      yield* connection.read(connection.call('writeTaxonomy', [how]));
    },
    dispose: () => connection.close(),
  };
}

export async function realize(
  input: Documents,
  options: classified.ClassifyOptions & { readonly roles?: boolean } = {},
): Promise<Realization> {
  const { connection, result } = await open('realize', (feeds) => [feeds.documents(input), sendable(options)], options);
  return {
    ...result,
    types: (iri, { all } = {}) => connection.call('types', [iri, all]),
    async *roles() {
      yield* connection.read(connection.call('roles', []));
    },
    async *write(how = {}) {
      yield* connection.read(connection.call('writeRealization', [how]));
    },
    dispose: () => connection.close(),
  };
}
