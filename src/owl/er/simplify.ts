import {
  BOTTOM_DATA_PROPERTY,
  BOTTOM_OBJECT_PROPERTY,
  NOTHING,
  THING,
  ANY_LITERAL,
  type ClassExpression,
  type DataProperty,
  type DataRange,
  type PropertyExpression,
} from '../axioms.js';

/**
 * An equivalent expression with fewer kinds of constructor, and with Thing and Nothing worked out of it (footnotes 6
 * and 7 of the paper). No cardinality of 0 is left, nor a minimum of 1. An exact one stays whole, since splitting it
 * would copy its filler at each level of nesting.
 */
export function simplify(expression: ClassExpression): ClassExpression {
  switch (expression.kind) {
    case 'ObjectIntersectionOf':
      return and(expression.operands.map(simplify));
    case 'ObjectUnionOf':
      return or(expression.operands.map(simplify));
    case 'ObjectComplementOf':
      return not(simplify(expression.operand));
    case 'ObjectSomeValuesFrom':
      return some(expression.property, simplify(expression.filler));
    case 'ObjectAllValuesFrom': {
      const filler = simplify(expression.filler);
      return filler === THING ? THING : { ...expression, filler };
    }
    case 'ObjectMinCardinality':
    case 'ObjectMaxCardinality':
    case 'ObjectExactCardinality': {
      const filler = simplify(expression.filler);
      return cardinality(expression, some(expression.property, filler), { ...expression, filler });
    }
    case 'DataSomeValuesFrom':
      return someValue(expression.property, expression.filler);
    case 'DataAllValuesFrom':
      return expression.filler === ANY_LITERAL ? THING : expression;
    case 'DataMinCardinality':
    case 'DataMaxCardinality':
    case 'DataExactCardinality':
      return cardinality(expression, someValue(expression.property, expression.filler), expression);
    default:
      return expression;
  }
}

function cardinality(
  { kind, count }: { kind: string; count: number },
  atLeastOne: ClassExpression,
  unchanged: ClassExpression,
): ClassExpression {
  const [min, max] = [!kind.includes('Max'), !kind.includes('Min')];
  if (atLeastOne === NOTHING) return min && count > 0 ? NOTHING : THING;
  if (count === 0) return max ? not(atLeastOne) : THING;
  return count === 1 && !max ? atLeastOne : unchanged;
}

export function and(operands: readonly ClassExpression[]): ClassExpression {
  return junction('ObjectIntersectionOf', operands, THING, NOTHING);
}

export function or(operands: readonly ClassExpression[]): ClassExpression {
  return junction('ObjectUnionOf', operands, NOTHING, THING);
}

function junction(
  kind: 'ObjectIntersectionOf' | 'ObjectUnionOf',
  parts: readonly ClassExpression[],
  neutral: ClassExpression,
  absorbing: ClassExpression,
): ClassExpression {
  const flat = new Set<ClassExpression>();
  for (const part of parts) {
    if (part === absorbing) return absorbing;
    if (part.kind === kind) for (const operand of part.operands) flat.add(operand);
    else if (part !== neutral) flat.add(part);
  }
  const operands = [...flat];
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? neutral);
}

function not(operand: ClassExpression): ClassExpression {
  if (operand === THING || operand === NOTHING) return operand === THING ? NOTHING : THING;
  return operand.kind === 'ObjectComplementOf' ? operand.operand : { kind: 'ObjectComplementOf', operand };
}

export function some(property: PropertyExpression, filler: ClassExpression): ClassExpression {
  if (filler === NOTHING || property === BOTTOM_OBJECT_PROPERTY) return NOTHING;
  return { kind: 'ObjectSomeValuesFrom', property, filler };
}

function someValue(property: DataProperty, filler: DataRange): ClassExpression {
  if (property === BOTTOM_DATA_PROPERTY) return NOTHING;
  if (filler.kind === 'DataOneOf') return or(filler.values.map((value) => ({ kind: 'DataHasValue', property, value })));
  return { kind: 'DataSomeValuesFrom', property, filler };
}

export function conjunctsOf(expression: ClassExpression): readonly ClassExpression[] {
  return expression.kind === 'ObjectIntersectionOf' ? expression.operands : [expression];
}

/** The number of constructors and names in an expression, counted no further than just past `limit`. */
export function sizeOf(expression: ClassExpression, limit: number): number {
  if (expression.kind === 'ObjectOneOf') return expression.individuals.length;
  if (expression.kind === 'ObjectSomeValuesFrom') return limit < 1 ? 1 : 1 + sizeOf(expression.filler, limit - 1);
  if (!('operands' in expression)) return 1;
  let size = 0;
  for (const operand of expression.operands) if ((size += sizeOf(operand, limit - size)) > limit) break;
  return size;
}
