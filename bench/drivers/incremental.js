// Adds 1,000 facts to a finished LUBM through the library. Usage: node incremental.js RULES.n3 FACTS.nt
// Prints JSON: the seconds that the addition took, its share of the first run, and the number of persons gained.
import { Reasoner } from '../../dist/index.js';
import { fileDocument } from '../../dist/node.js';

const LUBM = 'http://example.org/lubm#';
const STUDENTS = 250;

function student(_, number) {
  const subject = `<${LUBM}NewStudent${number}>`;
  return `${subject} <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <${LUBM}src_GraduateStudent> .
${subject} <${LUBM}src_name> "NewStudent${number}" .
${subject} <${LUBM}src_memberOf> <${LUBM}Department${number % 10}-University0> .
${subject} <${LUBM}src_advisor> <${LUBM}Department${number % 10}-University0-FullProfessor0> .
`;
}

const reasoner = await Reasoner.create();
const persons = () => reasoner.query(`?(X) :- <${LUBM}Person>(X).`).size;

async function loadAndRun(documents) {
  const start = performance.now();
  for (const { source, ...options } of documents) await reasoner.load(source, options);
  const report = await reasoner.run();
  return { seconds: (performance.now() - start) / 1000, chase: report.seconds };
}

const first = await loadAndRun(process.argv.slice(2).map((path) => fileDocument(path)));
const before = persons();
const second = await loadAndRun([{ source: Array.from({ length: STUDENTS }, student).join(''), format: 'nt' }]);
console.log(
  JSON.stringify({
    seconds: second.seconds,
    share: second.seconds / first.seconds,
    chaseShare: second.chase / first.chase,
    answer: persons() - before,
  }),
);
