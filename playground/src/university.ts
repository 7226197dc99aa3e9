// Generated data about universities. Share links hold only its size, so the triples for a size must never change.

export const MAX_STUDENTS = 1_000_000;

const NAMESPACE = 'http://example.org/uni#';
const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
const PER_DEPARTMENT = { students: 500, professors: 20, courses: 40 };
const DEPARTMENTS_PER_UNIVERSITY = 20;
const GIVEN_NAMES = ['Ada', 'Bruno', 'Chen', 'Dara', 'Emil', 'Fatou', 'Goran', 'Hana', 'Imre', 'Jun', 'Kofi'];
const FAMILY_NAMES = ['Abara', 'Berg', 'Costa', 'Demir', 'Endo', 'Frey', 'Gupta', 'Horvat', 'Ito'];

/** N-Triples, a department at a time: about five triples for each student. */
export function* universityTriples(students: number): Generator<string> {
  const { professors, courses } = PER_DEPARTMENT;
  let seed = 1;
  const pick = (count: number): number => (seed = (seed * 48271) % 2147483647) % count;
  const link = (subject: string, property: string, object: string): string =>
    `<${NAMESPACE}${subject}> <${NAMESPACE}${property}> <${NAMESPACE}${object}> .\n`;
  const isA = (subject: string, type: string): string => `<${NAMESPACE}${subject}> ${TYPE} <${NAMESPACE}${type}> .\n`;

  for (let first = 0, index = 0; first < students; first += PER_DEPARTMENT.students, index++) {
    const department = `department${index}`;
    const professor = (n: number): string => `professor${index * professors + (n % professors)}`;
    const course = (n: number): string => `course${index * courses + n}`;
    let text = link(department, 'partOf', `university${Math.floor(index / DEPARTMENTS_PER_UNIVERSITY)}`);
    for (let n = 0; n < professors; n++)
      text += isA(professor(n), 'Professor') + link(professor(n), 'worksFor', department);
    for (let n = 0; n < courses; n++) text += link(professor(n), 'teaches', course(n));
    for (let n = first; n < Math.min(first + PER_DEPARTMENT.students, students); n++) {
      const student = `student${n}`;
      const isGraduate = pick(4) === 0;
      const name = `${GIVEN_NAMES[pick(GIVEN_NAMES.length)]} ${FAMILY_NAMES[pick(FAMILY_NAMES.length)]}`;
      text += isA(student, isGraduate ? 'Graduate' : 'Undergraduate') + link(student, 'memberOf', department);
      text += `<${NAMESPACE}${student}> <${NAMESPACE}name> "${name}" .\n`;
      text += link(student, 'takes', course(pick(courses / 2)));
      text += link(student, 'takes', course(courses / 2 + pick(courses / 2)));
      if (isGraduate && pick(3) > 0) text += link(student, 'advisor', professor(pick(professors)));
    }
    yield text;
  }
}
