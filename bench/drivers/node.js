// Runs library-job.js in Node, and prints JSON. Usage: node node.js FILE…
import { fileDocument } from '../../dist/node.js';
import { timeJob } from './library-job.js';

const documents = process.argv.slice(2).map((path) => fileDocument(path));
const { seconds, countGround } = await timeJob('../../dist/index.js', documents);
console.log(JSON.stringify({ seconds, answer: await countGround() }));
