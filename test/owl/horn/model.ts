// An oracle that builds the least model of a sample element by element, straight from the semantics. It has no normal
// form, no contexts and no treatment of roles other than closing the edges under the chains.
import type { Expression, Role, Sample } from './random.js';

/** It may be infinite, so it grows breadth first, and is cut off at `maxElements`. */
class Model {
  clash = false;
  /** Whether it was cut off, so that what holds in it is only a part of what is entailed. */
  partial = false;

  /** What each element has to be. */
  private readonly duties: Set<Expression>[] = [];
  private readonly names: Set<string>[] = [];
  private readonly neighbours = new Map<string, Set<number>[]>();
  private changed = false;

  /** The model of the assertions, or of one element that is in the class `root`. */
  constructor(
    private readonly sample: Sample,
    private readonly maxElements: number,
    root?: string,
  ) {
    if (root) this.duties[this.newElement()].add({ op: 'name', name: root });
    else {
      const index = (name: string): number => sample.individuals.indexOf(name);
      sample.individuals.forEach(() => this.newElement());
      for (const [individual, type] of sample.types) this.duties[index(individual)].add(type);
      for (const [subject, role, object] of sample.edges) this.connect(index(subject), role, index(object));
    }
    do this.close();
    while (!this.clash && this.grow());
  }

  classesOf(element: number): string[] {
    return [...this.names[element]];
  }

  next(element: number, { name, inverse }: Role): Set<number> {
    const key = `${inverse}${name}`;
    if (!this.neighbours.has(key)) this.neighbours.set(key, []);
    return (this.neighbours.get(key)![element] ??= new Set());
  }

  private newElement(): number {
    this.names.push(new Set());
    return this.duties.push(new Set()) - 1;
  }

  private add<Item>(set: Set<Item>, item: Item): void {
    if (!set.has(item)) this.changed = true;
    set.add(item);
  }

  private connect(from: number, role: Role, to: number): void {
    this.add(this.next(from, role), to);
    this.add(this.next(to, { name: role.name, inverse: !role.inverse }), from);
  }

  private close(): void {
    do {
      this.changed = false;
      this.duties.forEach((duties, element) => {
        for (const [members, role] of this.sample.chains) {
          let ends = [element];
          for (const member of members) ends = [...new Set(ends.flatMap((end) => [...this.next(end, member)]))];
          for (const end of ends) this.connect(element, role, end);
        }
        for (const [sub, sup] of this.sample.inclusions) if (this.is(element, sub)) this.add(duties, sup);
        for (const duty of duties) this.fulfil(element, duty);
      });
    } while (this.changed && !this.clash);
  }

  private fulfil(element: number, duty: Expression): void {
    if (duty.op === 'name') this.add(this.names[element], duty.name);
    if (duty.op === 'and') for (const part of [duty.left, duty.right]) this.add(this.duties[element], part);
    if (duty.op === 'all') for (const other of this.next(element, duty.role)) this.add(this.duties[other], duty.filler);
    if (duty.op === 'bottom' || (duty.op === 'not' && this.is(element, duty.operand))) this.clash = true;
  }

  private is(element: number, expression: Expression): boolean {
    switch (expression.op) {
      case 'name':
        return this.names[element].has(expression.name);
      case 'and':
        return this.is(element, expression.left) && this.is(element, expression.right);
      case 'or':
        return this.is(element, expression.left) || this.is(element, expression.right);
      case 'some':
        return [...this.next(element, expression.role)].some((other) => this.is(other, expression.filler));
      default:
        return expression.op === 'top';
    }
  }

  /** Gives each element the successors that it lacks, and says whether there were any. */
  private grow(): boolean {
    const size = this.duties.length;
    for (let element = 0; element < size; element++) {
      for (const duty of this.duties[element]) {
        if (duty.op !== 'some') continue;
        if ([...this.next(element, duty.role)].some((other) => this.duties[other].has(duty.filler))) continue;
        if (this.duties.length === this.maxElements) this.partial = true;
        else {
          const successor = this.newElement();
          this.duties[successor].add(duty.filler);
          this.connect(element, duty.role, successor);
        }
      }
    }
    return this.duties.length > size;
  }
}

export interface Expected {
  /** Rows of local names, joined by spaces and sorted. Absent if the sample is inconsistent. */
  readonly rows?: { readonly subsumptions: string[]; readonly assertions: string[] };
  readonly partial: boolean;
}

export function expected(sample: Sample, maxElements: number): Expected {
  const facts = new Model(sample, maxElements);
  if (facts.clash) return { partial: false };
  const models = sample.classes.map((name) => new Model(sample, maxElements, name));
  const subsumptions = sample.classes.flatMap((name, index) => {
    const above = models[index].clash ? ['Nothing'] : models[index].classesOf(0);
    return above.filter((other) => other !== name).map((other) => `${name} ${other}`);
  });
  const assertions = sample.individuals.flatMap((individual, index) => [
    ...facts.classesOf(index).map((name) => `${individual} ${name}`),
    ...sample.roles.flatMap((name) =>
      sample.individuals
        .filter((_, other) => facts.next(index, { name, inverse: false }).has(other))
        .map((other) => `${individual} ${name} ${other}`),
    ),
  ]);
  return {
    rows: { subsumptions: subsumptions.sort(), assertions: assertions.sort() },
    partial: [facts, ...models].some((model) => model.partial && !model.clash),
  };
}
