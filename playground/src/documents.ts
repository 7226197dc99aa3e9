// The files of the workspace as the reasoner takes them.

import type { Document } from 'chasm-reasoner';
import { universityTriples } from './university.js';
import { hasExtension, type WorkspaceFile } from './workspace.js';

export type NamedDocument = Document & { readonly name: string; readonly source: string | Blob };

export const TAKES_ONTOLOGY = 'ttl nt rdf';
export const TAKES_HEADER = 'csv tsv';

/** Characters generated between two turns of the event loop. */
const STRETCH = 2 ** 21;

let generated: { readonly students: number; readonly blob: Blob } | undefined;

export function toDocument({ name, ontology, header }: WorkspaceFile, source: string | Blob): NamedDocument {
  return {
    name,
    source,
    ...(ontology && hasExtension(name, TAKES_ONTOLOGY) && { ontology }),
    ...(header && hasExtension(name, TAKES_HEADER) && { csv: { header } }),
  };
}

/** Data is generated before the run, so that the timings are the reasoner's alone. */
export async function toDocuments(
  files: readonly WorkspaceFile[],
  signal: AbortSignal,
  onGenerating: (bytes: number) => void,
): Promise<NamedDocument[]> {
  const documents: NamedDocument[] = [];
  for (const file of files) {
    const source =
      'text' in file ? file.text : 'blob' in file ? file.blob : await generate(file.students, signal, onGenerating);
    documents.push(toDocument(file, source));
  }
  return documents;
}

async function generate(students: number, signal: AbortSignal, onProgress: (bytes: number) => void): Promise<Blob> {
  if (generated?.students === students) return generated.blob;
  generated = undefined;
  const parts: Blob[] = [];
  let [text, bytes] = ['', 0];
  for (const department of universityTriples(students)) {
    text += department;
    if (text.length < STRETCH) continue;
    parts.push(new Blob([text]));
    onProgress((bytes += text.length));
    text = '';
    await new Promise((resume) => setTimeout(resume));
    signal.throwIfAborted();
  }
  generated = { students, blob: new Blob([...parts, text]) };
  return generated.blob;
}
