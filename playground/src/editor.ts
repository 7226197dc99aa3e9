import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers, placeholder } from '@codemirror/view';
import type { Place } from 'chasm-reasoner';
import type { Problem } from './problems.js';
import { languageOf, type Syntax } from './syntax.js';

/** Ctrl+Enter runs. Tab is not bound either, so that it leaves the editor. */
const KEYS = [...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap];

/** The editor of one file, with its own history. */
export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();

  constructor(text: string, syntax: Syntax, onChange: (text: string) => void) {
    this.view = new EditorView({
      doc: text,
      extensions: [
        lineNumbers(),
        highlightActiveLineGutter(),
        EditorView.lineWrapping,
        history(),
        bracketMatching(),
        keymap.of(KEYS),
        placeholder('Write facts and rules here, or drop files on the page.'),
        this.language.of(languageOf(syntax)),
        EditorView.contentAttributes.of({ 'aria-label': 'Editor' }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
      ],
    });
  }

  get element(): HTMLElement {
    return this.view.dom;
  }

  setSyntax(syntax: Syntax): void {
    this.view.dispatch({ effects: this.language.reconfigure(languageOf(syntax)) });
  }

  mark(problems: readonly Problem[]): void {
    const diagnostics = problems.flatMap(({ severity, message, place }) =>
      place ? { severity, message, ...this.rangeOf(place) } : [],
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  reveal(place: Pick<Place, 'line' | 'column'>): void {
    this.view.dispatch({ selection: { anchor: this.rangeOf(place).from }, scrollIntoView: true });
    this.view.focus();
  }

  destroy(): void {
    this.view.destroy();
  }

  /** From the place to the next space. */
  private rangeOf({ line, column }: Pick<Place, 'line' | 'column'>): { from: number; to: number } {
    const { doc } = this.view.state;
    const { from, text } = doc.line(Math.min(line, doc.lines));
    const start = Math.min(column - 1, text.length);
    return { from: from + start, to: from + start + text.slice(start).search(/\s|$/) };
  }
}

/** Shows a text of any length. */
export class Viewer extends EditorView {
  constructor(label: string, syntax: Syntax, text: string) {
    super({
      doc: text,
      extensions: [
        EditorState.readOnly.of(true),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': label, inputmode: 'none' }),
        languageOf(syntax),
      ],
    });
  }
}
