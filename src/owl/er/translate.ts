import { atom, equality, type Condition, type Program } from '../../model/program.js';
import { literal, type Term } from '../../model/term.js';
import { HELPER, OWL, OWL_NOTHING, OWL_THING, XSD } from '../../model/vocabulary.js';
import {
  ANY_LITERAL,
  NOTHING,
  THING,
  TOP_DATA_PROPERTY,
  inverseOf,
  type Axiom,
  type Characteristic,
  type ClassExpression,
  type DataProperty,
  type Individual,
  type Ontology,
  type PropertyExpression,
} from '../axioms.js';
import { owlText } from '../text.js';
import type { Clause } from './clause.js';
import { DataRules } from './data.js';
import { Inclusions } from './inclusions.js';
import { Output, X, Y, Z, type TranslationOptions } from './output.js';
import { forPairs } from './pairs.js';
import { and, or, simplify, some } from './simplify.js';

/**
 * The existential rules of an ontology, by section 4 of "Datalog+, RuleML and OWL 2: Formats and Translations for
 * Existential Rules". They never say more than the ontology, and a warning marks each part of which they say less.
 */
export function translateOntology(ontology: Ontology, options: TranslationOptions): Program {
  const output = new Output(ontology, options);
  const translation = new Translation(output);
  for (const axiom of ontology.axioms) translation.add((output.axiom = axiom));
  translation.finish();

  const { program } = output;
  const signatures = (entities: readonly { iri: string }[], arity: number): Program['declared'] =>
    entities.map(({ iri }) => ({ name: iri, arity }));
  return {
    ...program,
    top: OWL_THING,
    prefixes: new Map([['owl', OWL], ['xsd', XSD], ...ontology.prefixes]),
    declared: [
      ...signatures([THING, NOTHING, ...ontology.classes], 1),
      ...signatures([...ontology.objectProperties, ...ontology.dataProperties], 2),
    ],
    ontologyIris: [...ontology.iris],
    imports: [...ontology.imports],
    warnings: [...ontology.warnings, ...output.omissions.warnings(), ...program.warnings],
  };
}

/** Tables 6 and 7 of the paper. */
class Translation {
  private readonly data: DataRules;
  private readonly inclusions: Inclusions;

  constructor(private readonly output: Output) {
    this.data = new DataRules(output);
    this.inclusions = new Inclusions(output, this.data);
  }

  add(axiom: Axiom): void {
    const { data, inclusions, output } = this;
    switch (axiom.kind) {
      case 'SubClassOf':
        return inclusions.add(simplify(axiom.sub), simplify(axiom.sup));
      case 'EquivalentClasses':
        return this.equivalent(axiom.operands.map(simplify));
      case 'DisjointClasses':
        return this.disjoint(axiom.operands.map(simplify));
      case 'DisjointUnion': {
        const operands = axiom.operands.map(simplify);
        this.equivalent([axiom.class, or(operands)]);
        return this.disjoint(operands);
      }
      case 'HasKey':
        return this.key(simplify(axiom.class), axiom.objectProperties, axiom.dataProperties);
      case 'SubObjectPropertyOf':
        return this.chain([axiom.sub], axiom.sup);
      case 'SubPropertyChainOf':
        return this.chain(axiom.chain, axiom.sup);
      case 'EquivalentObjectProperties':
        return inCycle(axiom.operands, (sub, sup) => this.chain([sub], sup));
      case 'InverseObjectProperties':
        return inCycle([axiom.first, inverseOf(axiom.second)], (sub, sup) => this.chain([sub], sup));
      case 'DisjointObjectProperties':
        return this.disjointProperties(axiom.operands, (clause, property) => clause.link('body', property, X, Y));
      case 'ObjectPropertyDomain':
        return inclusions.add(some(axiom.property, THING), simplify(axiom.class));
      case 'ObjectPropertyRange':
        return inclusions.add(some(inverseOf(axiom.property), THING), simplify(axiom.class));
      case 'SubDataPropertyOf':
        return this.subDataProperty(axiom.sub, axiom.sup);
      case 'EquivalentDataProperties':
        return inCycle(axiom.operands, (sub, sup) => this.subDataProperty(sub, sup));
      case 'DisjointDataProperties':
        return this.disjointProperties(axiom.operands, (clause, property) =>
          clause.body.push(data.valueEdge(property, X, Y)),
        );
      case 'DataPropertyDomain': {
        const { property } = axiom;
        return inclusions.add({ kind: 'DataSomeValuesFrom', property, filler: ANY_LITERAL }, simplify(axiom.class));
      }
      case 'DataPropertyRange':
        return inclusions.add(
          THING,
          simplify({ kind: 'DataAllValuesFrom', property: axiom.property, filler: axiom.range }),
        );
      case 'FunctionalDataProperty':
        return inclusions.add(THING, {
          kind: 'DataMaxCardinality',
          count: 1,
          property: axiom.property,
          filler: ANY_LITERAL,
        });
      case 'DatatypeDefinition':
        if (!data.defines(axiom.datatype, axiom.range)) output.omit('a second definition of a datatype');
        return;
      case 'SameIndividual':
        for (const other of axiom.individuals.slice(1)) output.fact([equality(axiom.individuals[0], other)]);
        return;
      case 'DifferentIndividuals':
        return this.disjoint(axiom.individuals.map(only));
      case 'ClassAssertion':
        if (axiom.class.kind === 'Class') return output.fact([atom(axiom.class.iri, axiom.individual)]);
        return inclusions.add(only(axiom.individual), simplify(axiom.class));
      case 'ObjectPropertyAssertion':
        return this.clause().link('head', axiom.property, axiom.subject, axiom.object).emit();
      case 'NegativeObjectPropertyAssertion':
        return this.clause().link('body', axiom.property, axiom.subject, axiom.object).hence(NOTHING).emit();
      case 'DataPropertyAssertion':
        return output.fact([data.assertion(axiom.property, axiom.subject, axiom.object)]);
      case 'NegativeDataPropertyAssertion':
        return output.implication([data.hasValue(axiom.property, axiom.subject, axiom.object)], undefined);
      default:
        return this.characteristic(axiom.kind, axiom.property);
    }
  }

  finish(): void {
    const { output } = this;
    const { program, ontology } = output;
    this.data.finish();
    const place = { file: ontology.file, line: 1, column: 1 };
    program.constraints.push({ body: [atom(OWL_NOTHING, X)], place });
    for (const individual of ontology.individuals) {
      if (!output.mentioned.has(individual)) output.options.fact({ atoms: [atom(OWL_THING, individual)], place });
    }
    // A model is never empty. The restricted chase makes up a Thing only if no input has one.
    if (output.universal && output.options.defineBuiltin && ontology.individuals.length === 0) {
      const start = atom(`${HELPER}start`, literal(''));
      output.options.fact({ atoms: [start], place });
      const head = [atom(`${HELPER}exists`, X)];
      for (const body of [[atom(OWL_THING, X)], [start]]) program.rules.push({ body, head, place: output.universal });
    }
  }

  private clause(): Clause {
    return this.inclusions.clause();
  }

  /** Each is made equivalent to one hub, so that a member without rules cuts off no other. */
  private equivalent(operands: readonly ClassExpression[]): void {
    const { inclusions } = this;
    const named = operands.find(({ kind }) => kind === 'Class');
    const hub = named ?? (operands.length > 2 ? inclusions.nameOf(operands[0]) : operands[0]);
    for (const operand of operands) {
      inclusions.add(hub, operand);
      inclusions.add(operand, hub);
    }
  }

  private disjoint(operands: readonly ClassExpression[]): void {
    const { inclusions } = this;
    forPairs(
      operands,
      (group) => inclusions.above(or(group)),
      (a, b) => inclusions.add(and([a, b]), NOTHING),
    );
  }

  private disjointProperties<P extends PropertyExpression | DataProperty>(
    operands: readonly P[],
    addEdge: (clause: Clause, property: P) => unknown,
  ): void {
    type Member = (clause: Clause) => unknown;
    const texts = new Map<Member, string>();
    for (const property of operands)
      texts.set((clause) => addEdge(clause, property), `${property.kind} ${owlText(property)}`);
    const unionOf = (group: readonly Member[]): Member => {
      const edge = atom(this.output.helper('property', group.map((member) => texts.get(member)).join(' ')), X, Y);
      for (const member of group) {
        const clause = this.clause();
        member(clause);
        clause.head.push(edge);
        clause.emit();
      }
      return (clause) => clause.body.push(edge);
    };
    forPairs([...texts.keys()], unionOf, (a, b) => {
      const clause = this.clause();
      a(clause);
      b(clause);
      clause.hence(NOTHING).emit();
    });
  }

  private chain(chain: readonly PropertyExpression[], sup: PropertyExpression): void {
    const clause = this.clause();
    let from: Term = X;
    chain.forEach((property, index) => {
      const to = index === chain.length - 1 ? Y : clause.variable();
      clause.link('body', property, from, to);
      from = to;
    });
    clause.link('head', sup, X, Y).emit();
  }

  private subDataProperty(sub: DataProperty, sup: DataProperty): void {
    if (sup !== TOP_DATA_PROPERTY) this.output.implication([this.data.edge(sub, X, Y)], [this.data.edge(sup, X, Y)]);
  }

  private characteristic(kind: Characteristic, property: PropertyExpression): void {
    const clause = this.clause();
    switch (kind) {
      case 'FunctionalObjectProperty':
        return clause.link('body', property, X, Y).link('body', property, X, Z).equate(Y, Z).emit();
      case 'InverseFunctionalObjectProperty':
        return clause.link('body', property, Y, X).link('body', property, Z, X).equate(Y, Z).emit();
      case 'ReflexiveObjectProperty':
        return clause.link('head', property, X, X).emit();
      case 'IrreflexiveObjectProperty':
        return clause.link('body', property, X, X).hence(NOTHING).emit();
      case 'SymmetricObjectProperty':
        return this.chain([property], inverseOf(property));
      case 'AsymmetricObjectProperty':
        return clause.link('body', property, X, Y).link('body', property, Y, X).hence(NOTHING).emit();
      case 'TransitiveObjectProperty':
        return this.chain([property, property], property);
    }
  }

  /** Unlike the rule in Table 7, and as OWL 2 says, a key applies only to named individuals and named key values. */
  private key(
    keyed: ClassExpression,
    objectProperties: readonly PropertyExpression[],
    dataProperties: readonly DataProperty[],
  ): void {
    if (keyed === NOTHING) return;
    const member = this.inclusions.single(keyed);
    const clause = this.clause().given(member, X).given(member, Y);
    const named: Term[] = [X, Y];
    for (const property of objectProperties) {
      const value = clause.variable();
      clause.link('body', property, X, value).link('body', property, Y, value);
      named.push(value);
    }
    for (const property of dataProperties) {
      const value = clause.variable();
      clause.body.push(this.data.valueEdge(property, X, value), this.data.valueEdge(property, Y, value));
    }
    for (const term of named) clause.body.push(this.isNamed(term));
    clause.equate(X, Y).emit();
  }

  private isNamed(term: Term): Condition {
    const { output } = this;
    const name = `${HELPER}named`;
    if (output.options.defineBuiltin) return this.data.filter(name, term, ({ kind }) => kind === 'iri');
    if (output.once(name)) for (const individual of output.ontology.individuals) output.fact([atom(name, individual)]);
    output.onlyOwn('keys apply only to the individuals');
    return atom(name, term);
  }
}

function only(individual: Individual): ClassExpression {
  return { kind: 'ObjectOneOf', individuals: [individual] };
}

function inCycle<T>(items: readonly T[], include: (sub: T, sup: T) => void): void {
  if (items.length > 1) items.forEach((item, index) => include(item, items[(index + 1) % items.length]));
}
