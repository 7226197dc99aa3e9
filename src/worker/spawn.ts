import { inputError } from '../model/diagnostics.js';

/** Starts the module `thread.ts`, which the build puts beside this entry. */
export function spawn(): Worker {
  if (typeof Worker === 'undefined')
    throw inputError('usage', "there are no Web Workers here; import 'chasm-reasoner', which runs everywhere");
  try {
    // Bundlers look for exactly this expression.
    return new Worker(new URL('./thread.js', import.meta.url), { type: 'module' });
  } catch {
    // A worker's script must be of the page's origin, but may import from a CDN.
    const here = import.meta.url;
    const script = new Blob([`import ${JSON.stringify(new URL('./thread.js', here))};`], { type: 'text/javascript' });
    return new Worker(URL.createObjectURL(script), { type: 'module' });
  }
}
