export type Format =
  'n3' | 'ttl' | 'nt' | 'trig' | 'nq' | 'rdf' | 'dlgp' | 'dls' | 'csv' | 'tsv' | 'chasebench' | 'ofn' | 'owx' | 'owl';

export type FactFormat = 'n3' | 'ttl' | 'nt' | 'dlgp' | 'csv' | 'tsv';
export type ProgramFormat = 'dlgp' | 'n3' | 'pnf' | 'ruleml' | 'rls' | 'asp';

export type ColumnType = 'auto' | 'iri' | 'string' | 'integer' | 'decimal' | 'double' | 'boolean';

export interface CsvOptions {
  /** The predicate. By default it is the file's name without folder and extensions. */
  readonly relation?: string;
  /** Whether the first row names the columns. */
  readonly header?: boolean;
  /** Rows to pass over first, such as a title. */
  readonly skipRows?: number;
  readonly delimiter?: string;
  /** The decimal mark. */
  readonly decimal?: '.' | ',';
  readonly types?: readonly ColumnType[];
}

export interface ReadOptions {
  /** By default the extension of `name` decides, and N3 is assumed without a name. */
  readonly format?: Format;
  /** The file name, for messages. */
  readonly name?: string;
  readonly baseIRI?: string;
  /** A WHATWG encoding label, for bytes that are not UTF-8 and do not say what they are. */
  readonly encoding?: string;
  /** Whether RDF is read as OWL axioms instead of as data. */
  readonly ontology?: boolean;
  /** Refuse an OWL axiom that would be skipped with a warning. */
  readonly strict?: boolean;
  readonly csv?: CsvOptions;
}
