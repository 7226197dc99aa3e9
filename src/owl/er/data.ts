import type { Builtin } from '../../model/builtin.js';
import { atom, type Atom, type Call } from '../../model/program.js';
import { termKey, variable, type Iri, type Literal, type Term } from '../../model/term.js';
import { HELPER, XSD_BOOLEAN } from '../../model/vocabulary.js';
import {
  ANY_LITERAL,
  TOP_DATA_PROPERTY,
  type Axiom,
  type DataProperty,
  type DataRange,
  type Datatype,
} from '../axioms.js';
import { owlText } from '../text.js';
import type { Clause } from './clause.js';
import { areDisjoint, isKnownDatatype, isWithin } from './datatypes.js';
import { X, type Output } from './output.js';
import { rangeTest, type RangeTest } from './ranges.js';
import { canonical } from './values.js';

const [V, K] = ['V', 'K'].map(variable);

/** A data range as a predicate that holds of the values in it. */
interface RangePredicate extends RangeTest {
  readonly name: string;
  readonly range: DataRange;
  readonly axiom: Axiom;
  /** Whether some body asks for it. */
  tested: boolean;
  /** The properties whose values some axiom requires to be in it. */
  readonly required: Set<DataProperty>;
}

/**
 * The rules about data values. For the engine, built-ins test and compare the literals of all inputs. Plain rules have
 * no built-ins, so there the literals of the ontology itself are tested and respelled during the translation.
 */
export class DataRules {
  private readonly definitions = new Map<Datatype, DataRange>();
  private readonly ranges = new Map<DataRange | string, RangePredicate>();
  /** For plain rules: the first spelling of each value, and the values that the ontology asserts for each property. */
  private readonly spellings = new Map<string, Literal>();
  private readonly asserted = new Map<DataProperty, Set<Literal>>();
  private readonly inventions: { axiom: Axiom; add: () => void }[] = [];
  private readonly computed: boolean;
  private testsBoolean = false;

  constructor(private readonly output: Output) {
    this.computed = output.options.defineBuiltin !== undefined;
    for (const axiom of output.ontology.axioms) {
      if (axiom.kind === 'DatatypeDefinition' && !this.definitions.has(axiom.datatype)) {
        this.definitions.set(axiom.datatype, axiom.range);
      }
    }
  }

  /** Whether this is the definition that the datatype is read by. */
  defines(datatype: Datatype, range: DataRange): boolean {
    return !isKnownDatatype(datatype.iri) && this.definitions.get(datatype) === range;
  }

  edge(property: DataProperty, subject: Term, value: Term): Atom {
    if (property === TOP_DATA_PROPERTY) this.output.omit('owl:topDataProperty other than as a superproperty');
    return this.output.edge(property, subject, value);
  }

  assertion(property: DataProperty, subject: Term, value: Literal): Atom {
    if (this.computed) return this.edge(property, subject, value);
    const spelled = this.spelled(value);
    this.asserted.set(property, (this.asserted.get(property) ?? new Set()).add(spelled));
    return this.edge(property, subject, spelled);
  }

  /** Like `edge`, for a body that compares values: there `"01"^^xsd:int` and `1` are the same term. */
  valueEdge(property: DataProperty, subject: Term, value: Term): Atom {
    const stated = this.edge(property, X, V);
    if (!this.computed) return { ...stated, args: [subject, value] };
    const name = this.output.helper('value', property.iri);
    if (this.output.once(name)) {
      const call = this.call(`${HELPER}canonical`, [V, K], ([term]) => [
        [term, term.kind === 'literal' ? canonical(term) : term],
      ]);
      this.output.implication([stated, call], [atom(name, X, K)]);
    }
    return atom(name, subject, value);
  }

  hasValue(property: DataProperty, subject: Term, value: Literal): Atom {
    this.testsBoolean ||= value.datatype === XSD_BOOLEAN;
    return this.valueEdge(property, subject, this.computed ? canonical(value) : this.spelled(value));
  }

  /** The body atoms that say that `value`, which is the second argument of the predicate `source`, is in a range. */
  test(source: string, range: DataRange, value: Term): Atom[] {
    if (range === ANY_LITERAL) return [];
    const { name, contains } = this.predicate(range, 'tested');
    if (this.computed && this.output.once(`${name} ${source}`)) {
      const call = this.filter(`${name}-in`, V, (term) => term.kind === 'literal' && contains(term) === true);
      this.output.implication([atom(source, X, V), call], [atom(name, V)]);
    }
    return [atom(name, value)];
  }

  /** The head atoms that say that an unknown value is in a range. */
  invented(range: DataRange, value: Term): Atom[] {
    return range === ANY_LITERAL ? [] : [atom(this.predicate(range, 'concluded').name, value)];
  }

  allValues(clause: Clause, property: DataProperty, range: DataRange): void {
    const value = clause.variable();
    const predicate = this.predicate(range, 'concluded');
    predicate.required.add(property);
    clause.body.push(this.edge(property, X, value));
    clause.head.push(atom(predicate.name, value));
    if (this.computed) clause.violation = this.outside(predicate, value);
  }

  atMostOne(clause: Clause, property: DataProperty, range: DataRange): void {
    const [first, second] = [clause.variable(), clause.variable()];
    for (const value of [first, second]) {
      const edge = this.valueEdge(property, X, value);
      clause.body.push(edge, ...this.test((edge.predicate as Iri).value, range, value));
    }
    clause.equate(first, second);
  }

  /** A call that holds for the terms that `accepts` lets through. */
  filter(iri: string, term: Term, accepts: (term: Term) => boolean): Call {
    return this.call(iri, [term], (args) => (accepts(args[0]) ? [args] : []));
  }

  /** Holds back a statement that invents a data value, until it is known to be safe. */
  invent(add: () => void): void {
    this.inventions.push({ axiom: this.output.axiom, add });
  }

  /** Adds what depends on the whole ontology. */
  finish(): void {
    const { output } = this;
    // The engine takes every null for a Thing, so a rule about all Things would apply to an invented value too.
    for (const { axiom, add } of this.inventions) {
      output.axiom = axiom;
      if (output.universal) output.omit('an unknown data value, in an ontology with a rule about every Thing');
      else add();
    }
    const invents = this.inventions.length > 0 && !output.universal;
    const predicates = [...new Set(this.ranges.values())];
    for (const predicate of predicates) {
      output.axiom = predicate.axiom;
      if (!this.computed) this.listLiterals(predicate);
      // An invented value may be merged with a literal that is not in its range.
      else if (invents) output.implication([atom(predicate.name, V), this.outside(predicate, V)], undefined);
    }
    if (invents) this.relate(predicates);
  }

  private outside({ name, contains }: RangePredicate, value: Term): Call {
    return this.filter(`${name}-out`, value, (term) => term.kind === 'literal' && contains(term) === false);
  }

  private listLiterals({ name, contains, tested, required }: RangePredicate): void {
    const { output } = this;
    for (const [property, literals] of this.asserted) {
      if (!tested && !required.has(property)) continue;
      for (const literal of literals) {
        const verdict = contains(literal);
        if (verdict === true && tested) output.fact([atom(name, literal)]);
        else if (verdict === false && required.has(property)) output.implication([atom(name, literal)], undefined);
      }
    }
    if (tested) output.onlyOwn('data ranges are tested only on the literals');
  }

  /** An invented value is no literal, so only rules between the ranges can tell what it is in. */
  private relate(predicates: readonly RangePredicate[]): void {
    const { output } = this;
    for (const { name, range, axiom } of predicates) {
      output.axiom = axiom;
      const finite = range.kind === 'Datatype' && range.iri === XSD_BOOLEAN && this.testsBoolean;
      if (range.kind !== 'Datatype' || this.definitions.has(range) || finite) {
        output.omit('a restricted data range, as far as unknown data values are in it');
      }
      if (range.kind === 'DatatypeRestriction') output.implication([atom(name, V)], this.invented(range.datatype, V));
    }
    const datatypes = [...new Set(this.ranges.values())].flatMap(({ name, range, axiom }) =>
      range.kind === 'Datatype' && isKnownDatatype(range.iri) ? [{ name, iri: range.iri, axiom }] : [],
    );
    for (const a of datatypes) {
      output.axiom = a.axiom;
      for (const b of datatypes) {
        if (a !== b && isWithin(a.iri, b.iri)) output.implication([atom(a.name, V)], [atom(b.name, V)]);
        if (a.iri < b.iri && areDisjoint(a.iri, b.iri))
          output.implication([atom(a.name, V), atom(b.name, V)], undefined);
      }
    }
  }

  private predicate(range: DataRange, use: 'tested' | 'concluded'): RangePredicate {
    const { output, ranges } = this;
    let predicate = ranges.get(range);
    if (!predicate) {
      const name = output.helper('range', owlText(range));
      predicate = ranges.get(name) ?? {
        ...rangeTest(range, this.definitions),
        name,
        range,
        axiom: output.axiom,
        tested: false,
        required: new Set(),
      };
      ranges.set(name, predicate).set(range, predicate);
    }
    predicate.tested ||= use === 'tested';
    if (predicate.unknown === 'facet') output.omit('a facet that Chasm cannot check, such as xsd:pattern');
    else if (predicate.unknown && use === 'tested') {
      output.omit('a datatype outside OWL 2, for the literals that are not written with it');
    }
    return predicate;
  }

  private spelled(literal: Literal): Literal {
    const key = termKey(canonical(literal));
    if (!this.spellings.has(key)) this.spellings.set(key, literal);
    return this.spellings.get(key)!;
  }

  private call(builtin: string, args: Term[], evaluate: Builtin['evaluate']): Call {
    this.output.options.defineBuiltin?.(builtin, { needs: [[0]], evaluate });
    return { kind: 'call', builtin, args, place: this.output.place };
  }
}
