import { allocateZeroed, release } from '../memory';
import { AtomWord, CONSTANT, FOR_HEAD, MAX_REGISTERS, Op, RelationKind, RuleWord } from './abi';
import { Relation } from './relation';
import { activateView, addRelation, relations } from './store';
import { setWord, word } from './vector';

/** The variables and constants of the rule that is running. */
export const registers = memory.data(MAX_REGISTERS << 2);

@unmanaged
export class Atom {
  op: Op;
  target: u32;
  /** For Row, Absent and UnionAll. */
  relation: Relation;
  inputs: u32;
  arity: u32;
  /** Register numbers. */
  operands: usize;
  /** Semi-naive evaluation: the rule has seen the rows below `seen`, and is now taking in those below `now`. */
  seen: u32;
  now: u32;
  /** The rows that the current join may use. */
  from: u32;
  to: u32;
  rule: Rule;
  nextReader: Atom | null;
  forHead: bool;
  isPlaced: bool;

  @inline operand(i: u32): u32 {
    return word(this.operands, i);
  }

  @inline value(i: u32): u32 {
    return word(registers, this.operand(i));
  }
}

/** One block: this header, the atoms, the constants and the operands. */
@unmanaged
export class Rule {
  work: f64;
  id: u32;
  level: u32;
  bodyVariables: u32;
  variables: u32;
  constantCount: u32;
  bodyAtoms: u32;
  headAtoms: u32;
  private bytes: u32;
  derived: u32;
  nulls: u32;
  next: Rule | null;
  /** The triggers below this row belong to the batch being fired. */
  batchEnd: u32;
  isQueued: bool;
  hasRun: bool;
  /** Whether its firings can lead, through Datalog rules, to facts that satisfy its own head. */
  feedsBack: bool;
  /** The number of the last search of the rule graph that reached it. */
  visit: u32;

  @inline get isExistential(): bool {
    return this.variables > this.bodyVariables;
  }

  @inline get registerCount(): u32 {
    return this.variables + this.constantCount;
  }

  @inline body(i: u32): Atom {
    return changetype<Atom>(changetype<usize>(this) + HEADER_BYTES + i * ATOM_BYTES);
  }

  @inline head(i: u32): Atom {
    return this.body(this.bodyAtoms + i);
  }

  /** An existential rule first collects the values of its frontier in a relation of its own, as if by this atom. */
  @inline get triggers(): Atom {
    return this.head(this.headAtoms);
  }

  /** What a match of the body fills in: the head, or the triggers. */
  @inline output(i: u32): Atom {
    return this.isExistential ? this.triggers : this.head(i);
  }

  @inline get outputs(): u32 {
    return this.isExistential ? 1 : this.headAtoms;
  }

  @inline get constants(): usize {
    return changetype<usize>(this.head(this.headAtoms + <u32>this.isExistential));
  }

  loadConstants(): void {
    for (let i: u32 = 0; i < this.constantCount; i++) setWord(registers, this.variables + i, word(this.constants, i));
  }

  /** Whether its body has rows that it has not seen. */
  get hasDelta(): bool {
    for (let i: u32 = 0; i < this.bodyAtoms; i++) {
      const atom = this.body(i);
      if (atom.op == Op.Row && atom.seen < atom.relation.count) return true;
    }
    return false;
  }

  /** Makes it look at all rows again. */
  rewind(): void {
    this.hasRun = false;
    for (let i: u32 = 0; i < this.bodyAtoms; i++) this.body(i).seen = 0;
  }

  static decode(code: usize): Rule {
    const bodyVariables = word(code, RuleWord.BodyVariables);
    const variables = word(code, RuleWord.Variables);
    const constantCount = word(code, RuleWord.Constants);
    const atomCount = word(code, RuleWord.BodyAtoms) + word(code, RuleWord.HeadAtoms);
    let end = code + (RuleWord.Size << 2);
    for (let i: u32 = 0; i < atomCount; i++) end += (AtomWord.Size + word(end, AtomWord.Operands)) << 2;
    const operandBytes = <u32>(end - code) - ((RuleWord.Size + atomCount * AtomWord.Size) << 2);
    const triggerBytes = variables > bodyVariables ? ATOM_BYTES + (bodyVariables << 2) : 0;
    const bytes = HEADER_BYTES + atomCount * ATOM_BYTES + (constantCount << 2) + operandBytes + triggerBytes;

    const rule = changetype<Rule>(allocateZeroed(bytes));
    rule.bytes = bytes;
    rule.level = word(code, RuleWord.Level);
    rule.bodyVariables = bodyVariables;
    rule.variables = variables;
    rule.constantCount = constantCount;
    rule.bodyAtoms = word(code, RuleWord.BodyAtoms);
    rule.headAtoms = word(code, RuleWord.HeadAtoms);
    assert(rule.registerCount <= <u32>MAX_REGISTERS);
    for (let i: u32 = 0; i < constantCount; i++) setWord(rule.constants, i, word(end, i));

    let operands = rule.constants + (constantCount << 2);
    code += RuleWord.Size << 2;
    for (let i: u32 = 0; i < atomCount; i++) {
      const atom = rule.body(i);
      rule.decodeAtom(atom, code, operands);
      code += (AtomWord.Size + atom.arity) << 2;
      operands += atom.arity << 2;
      const isRead = i < rule.bodyAtoms || rule.isExistential;
      if (isRead && atom.op == Op.Row && atom.relation.kind == RelationKind.View) activateView(atom.target);
    }
    if (rule.isExistential) rule.addTriggers(operands);
    return rule;
  }

  private decodeAtom(atom: Atom, code: usize, operands: usize): void {
    atom.rule = this;
    atom.op = word(code, AtomWord.Op) & ~FOR_HEAD;
    atom.forHead = (word(code, AtomWord.Op) & FOR_HEAD) != 0;
    atom.target = word(code, AtomWord.Target);
    atom.inputs = word(code, AtomWord.Inputs);
    atom.arity = word(code, AtomWord.Operands);
    atom.operands = operands;
    if (atom.op == Op.Row || atom.op == Op.Absent || atom.op == Op.UnionAll) {
      atom.relation = relations.at(atom.target);
      assert(atom.relation.arity == atom.arity);
    }
    for (let i: u32 = 0; i < atom.arity; i++) {
      const operand = word(code, AtomWord.Size + i);
      setWord(operands, i, operand & CONSTANT ? this.variables + (operand & ~CONSTANT) : operand);
    }
  }

  private addTriggers(operands: usize): void {
    // The operands first serve as a flag for each body variable, and are then packed into the list of those flagged.
    for (let i: u32 = 0; i < this.headAtoms; i++) {
      const atom = this.head(i);
      assert(atom.op == Op.Row);
      for (let j: u32 = 0; j < atom.arity; j++)
        if (atom.operand(j) < this.bodyVariables) setWord(operands, atom.operand(j), 1);
    }
    const triggers = this.triggers;
    for (let variable: u32 = 0; variable < this.bodyVariables; variable++) {
      if (word(operands, variable)) setWord(operands, triggers.arity++, variable);
    }
    triggers.op = Op.Row;
    triggers.operands = operands;
    triggers.relation = addRelation(RelationKind.Internal, triggers.arity);
  }

  destroy(): void {
    release(changetype<usize>(this), this.bytes);
  }
}

const HEADER_BYTES: u32 = (<u32>offsetof<Rule>() + 3) & ~3;
const ATOM_BYTES: u32 = (<u32>offsetof<Atom>() + 3) & ~3;
