// The script that a worker runs. It holds no other code, so no bundler has a chunk import it: WebKit would run it twice.

const early: MessageEvent[] = [];
self.onmessage = (event) => early.push(event);

import('./serve.js').then(({ serve }) => {
  serve(self);
  for (const event of early.splice(0)) self.onmessage?.(event);
}, reportError);
