import { inputError } from '../model/diagnostics.js';
import { leafConditions, termsOf, type Atom, type Condition, type Program, type Rule } from '../model/program.js';
import { variablesOf, type Term } from '../model/term.js';
import { isCellPredicate } from '../model/vocabulary.js';

/**
 * Backward rules that take apart a list which only a goal would give them:
 *
 *     { ?l :length ?n } <= { ?l rdf:rest ?r. ?r :length ?m. (?m 1) math:sum ?n }
 *
 * Run forwards, such a rule sees just the lists that stand in facts, and a premise that asks about another finds nothing.
 */
export class ListGoals {
  /** For each predicate, the positions at which a rule expects such a list. */
  private readonly positions = new Map<string, Set<number>>();

  constructor(private readonly program: Program) {}

  noteBackward({ body, head, place }: Rule): void {
    const cells = body.filter((condition) => condition.kind === 'atom').filter(isCell);
    const lists = variablesOf(cells.map(({ args }) => args[0]));
    if (lists.size === 0) return;
    for (const name of variablesOf(body.flatMap(suppliedBy))) lists.delete(name);
    let found: string | undefined;
    for (const conclusion of head) {
      if (conclusion.kind !== 'atom' || conclusion.predicate.kind !== 'iri') continue;
      const { value } = conclusion.predicate;
      for (const [at, arg] of conclusion.args.entries()) {
        const name = [...variablesOf([arg])].find((one) => lists.has(one));
        if (name !== undefined) this.positions.set(value, (this.positions.get(value) ?? new Set<number>()).add(at));
        found ??= name;
      }
    }
    if (found === undefined) return;
    const message = `Chasm runs "<=" forwards, so ?${found} stands only for the lists that are in facts`;
    this.program.warnings.push({ code: 'backward', message, place });
  }

  /** Refuses a premise that gives one of those rules a list which it writes out or computes. */
  check(): void {
    const { rules, constraints } = this.program;
    if (this.positions.size === 0) return;
    for (const { body, place } of [...rules, ...constraints]) {
      const conditions = leafConditions(body);
      const made = variablesOf([...body, ...conditions].flatMap(madeBy));
      if (!conditions.some((goal) => goal.kind === 'atom' && this.asksAboutNewList(goal, made))) continue;
      const reason =
        'this rule gives a list as a goal to a backward rule. Chasm runs "<=" forwards, ' +
        'over the lists that are in facts: state the list in a fact, and match it with a variable';
      throw inputError('unsupported', reason, place);
    }
  }

  private asksAboutNewList({ predicate, args }: Atom, made: ReadonlySet<string>): boolean {
    const positions = predicate.kind === 'iri' ? this.positions.get(predicate.value) : undefined;
    return args.some(
      (arg, at) => positions?.has(at) && (arg.kind === 'list' || (arg.kind === 'variable' && made.has(arg.name))),
    );
  }
}

function isCell({ predicate }: Atom): boolean {
  return predicate.kind === 'iri' && isCellPredicate(predicate.value);
}

/** The terms to which a condition can give a value without ranging over all lists. */
function suppliedBy(condition: Condition): readonly Term[] {
  if (condition.kind !== 'atom') return madeBy(condition);
  return isCell(condition) ? condition.args.slice(1) : condition.args;
}

/** The terms that a condition may compute. */
function madeBy(condition: Condition): readonly Term[] {
  if (condition.kind === 'call') return condition.args.slice(1);
  if (condition.kind === 'collect') return [condition.result];
  return condition.kind === 'equal' ? termsOf(condition) : [];
}
