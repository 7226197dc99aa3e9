// The functions of the library, each on a worker, and each with a signal.

import type * as RDF from '@rdfjs/types';
import type { CheckReport } from '../api/check.js';
import type { Entailment, EntailOptions } from '../api/entails.js';
import type { ScopeReport } from '../api/scope.js';
import { toDocuments, type Document, type Documents } from '../api/sources.js';
import type { TranslateOptions } from '../api/translate.js';
import type { Source } from '../input/input.js';
import type { RunOptions, Selection } from '../model/run.js';
import { once, sendable } from './connection.js';
import { Reasoner, type ReasonerOptions } from './reasoner.js';

type Cancellable = Pick<RunOptions, 'signal'>;

export async function reason(
  input: Documents,
  options: ReasonerOptions & RunOptions & { readonly select?: Selection } = {},
): Promise<RDF.Quad[]> {
  const { signal, onProgress, select } = options;
  const reasoner = await Reasoner.create(options);
  try {
    for (const { source, ...read } of toDocuments(input)) await reasoner.load(source, { ...read, signal, onProgress });
    await reasoner.run({ signal, onProgress });
    const quads: RDF.Quad[] = [];
    for await (const quad of reasoner.quads(select)) {
      signal?.throwIfAborted();
      quads.push(quad);
    }
    return quads;
  } finally {
    reasoner.dispose();
  }
}

export function translate(input: Documents, options: TranslateOptions & Cancellable): Promise<string> {
  return once('translate', (feeds) => [feeds.documents(input), sendable(options)], options);
}

export function check(input: Documents, options: Cancellable = {}): Promise<CheckReport> {
  return once('check', (feeds) => [feeds.documents(input)], options);
}

export function entails(a: Documents, b: Documents, options: EntailOptions = {}): Promise<Entailment> {
  return once('entails', (feeds) => [feeds.documents(a), feeds.documents(b), sendable(options)], options);
}

export function equivalent(a: Documents, b: Documents, options: EntailOptions = {}): Promise<Entailment> {
  return once('equivalent', (feeds) => [feeds.documents(a), feeds.documents(b), sendable(options)], options);
}

export function scope(input: Source | Document, options: Cancellable = {}): Promise<ScopeReport> {
  return once('scope', (feeds) => [feeds.documents(input)], options);
}

export function fixScope(input: Source | Document, options: Cancellable = {}): Promise<string> {
  return once('fixScope', (feeds) => [feeds.documents(input)], options);
}
