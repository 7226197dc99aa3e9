// The library in a Web Worker. All that is exported here stays supported. The types that the two share come from the main entry.

export { formatProof } from '../api/proof.js';
export { ChasmError, InconsistencyError, InputError, LimitError } from '../model/diagnostics.js';
export { check, entails, equivalent, fixScope, reason, scope, translate } from './functions.js';
export { classify, realize, type Realization, type Taxonomy } from './ontologies.js';
export { Reasoner, type ReasonerOptions } from './reasoner.js';
