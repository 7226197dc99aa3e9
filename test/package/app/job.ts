import { reason, Reasoner } from 'chasm-reasoner';
import { fileDocument } from 'chasm-reasoner/node';

const quads = await reason([fileDocument('rules.n3'), fileDocument('facts.nt')]);
for (const { object } of quads) console.log(object.value);

// @ts-expect-error The declarations are real types, not `any`.
export const misuse = () => Reasoner.create({ chase: 'oblivious' });
