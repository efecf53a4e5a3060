// The text pane: the source, and the assembly beside it.
import { defaultKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentOnInput, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { clike } from "@codemirror/legacy-modes/mode/clike";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { basicTypes } from "../blocks/model";
import type { Language } from "../core/core";
import type { Message } from "../core/syntax";

const setOf = (words: string[]) => Object.fromEntries(words.map((word) => [word, true]));

function sourceLanguage({ keywords, builtins }: Language) {
  const types = [...basicTypes, "void", "entity", "task"];
  const atoms = ["true", "false"];
  return StreamLanguage.define(
    clike({
      name: "pxd",
      keywords: setOf([
        ...keywords.filter((word) => !types.includes(word) && !atoms.includes(word)),
        ...Object.keys(builtins),
      ]),
      types: setOf(types),
      atoms: setOf(atoms),
      blockKeywords: setOf(["if", "else", "for", "while"]),
    }),
  );
}

const assemblyLanguage = StreamLanguage.define(
  simpleMode({
    start: [
      { regex: /;.*/, token: "comment" },
      { regex: /\$?"(?:[^"\\]|\\.)*"?/, token: "string" },
      { regex: /\.\w+/, token: "keyword" },
      { regex: /-?\d[\w.]*/, token: "number" },
      { regex: /\w+:/, token: "type" },
      { regex: /\w+/, token: "variable" },
    ],
  }),
);

const fromOutside = Annotation.define<true>();
const lightLines = StateEffect.define<number[]>();
const running = Decoration.line({ class: "running" });
const litLines = StateField.define({
  create: () => Decoration.none,
  update(lit, { effects, changes, newDoc }) {
    const lines = effects.find((effect) => effect.is(lightLines))?.value as number[] | undefined;
    if (!lines) return lit.map(changes);
    const present = lines.filter((line) => line >= 1 && line <= newDoc.lines);
    return Decoration.set(
      present.map((line) => running.range(newDoc.line(line).from)),
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Replaces only what differs, so that the cursor and the scroll position stay. */
function setText(view: EditorView, text: string): void {
  const old = view.state.doc.toString();
  if (old === text) return;
  let from = 0;
  while (from < old.length && old[from] === text[from]) from++;
  let kept = 0;
  while (kept < Math.min(old.length, text.length) - from && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  const changes = { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
  view.dispatch({ changes, annotations: fromOutside.of(true) });
}

export class TextEditor {
  private readonly source: EditorView;
  private readonly assembly: EditorView;
  private lit = "";

  constructor(sourcePane: HTMLElement, assemblyPane: HTMLElement, language: Language, onType: (text: string) => void) {
    const common = (label: string) => [
      lineNumbers(),
      syntaxHighlighting(classHighlighter),
      EditorView.contentAttributes.of({ "aria-label": label }),
    ];
    this.source = new EditorView({
      parent: sourcePane,
      extensions: [
        lintGutter(),
        common("Source"),
        sourceLanguage(language),
        EditorView.lineWrapping,
        bracketMatching(),
        indentOnInput(),
        litLines,
        keymap.of([...defaultKeymap, indentWithTab]),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((each) => each.annotation(fromOutside))) onType(state.doc.toString());
        }),
      ],
    });
    this.assembly = new EditorView({
      parent: assemblyPane,
      extensions: [common("Assembly"), assemblyLanguage, EditorState.readOnly.of(true)],
    });
  }

  showSource(text: string, messages: Message[]): void {
    setText(this.source, text);
    const { length } = this.source.state.doc;
    const diagnostics = messages.map(({ range: [from, to], severity, text: message }) => ({
      from: Math.min(from, length),
      to: Math.min(to, length),
      severity,
      message,
    }));
    this.source.dispatch(setDiagnostics(this.source.state, diagnostics));
    this.lit = "stale";
  }

  showAssembly(text: string): void {
    setText(this.assembly, text);
  }

  lineAt(offset: number): number {
    return this.source.state.doc.lineAt(Math.min(offset, this.source.state.doc.length)).number;
  }

  goTo(offset: number): void {
    this.source.dispatch({
      selection: { anchor: Math.min(offset, this.source.state.doc.length) },
      scrollIntoView: true,
    });
    this.source.focus();
  }

  light(lines: number[]): void {
    if (this.lit === lines.join()) return;
    this.lit = lines.join();
    this.source.dispatch({ effects: lightLines.of(lines) });
  }
}
