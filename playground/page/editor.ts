import { autocompletion } from "@codemirror/autocomplete";
import { type LanguageSupport, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { basicSetup } from "codemirror";
import type { EditorName } from "../messages.js";
import { byId } from "./elements.js";

/** A CodeMirror editor. Tab is left unbound, so that it moves the focus as anywhere else. */
export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();

  constructor(name: EditorName, language: LanguageSupport, onChange: () => void) {
    this.view = new EditorView({
      parent: byId(name),
      extensions: [
        basicSetup,
        // With nothing selected, Enter stays a new line until the user goes into the list.
        autocompletion({ selectOnOpen: false }),
        this.language.of(language),
        syntaxHighlighting(classHighlighter),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-labelledby": `${name}-label`, "aria-describedby": `${name}-problem` }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  setLanguage(language: LanguageSupport): void {
    this.view.dispatch({ effects: this.language.reconfigure(language) });
  }

  /** Something missing at the end has nothing of its own to underline, so it gets the last word. */
  underline(from: number, to: number, message: string): void {
    const written = this.text.trimEnd();
    const range = from < written.length ? { from, to } : { from: lastWordStart(written), to: written.length };
    this.view.dispatch(setDiagnostics(this.view.state, [{ ...range, severity: "error", message }]));
  }

  clearUnderline(): void {
    this.view.dispatch(setDiagnostics(this.view.state, []));
  }
}

const lastWordStart = (text: string): number => Math.max(text.lastIndexOf(" "), text.lastIndexOf("\n")) + 1;
