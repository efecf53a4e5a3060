const mostSteps = 500;
const pauseMs = 800;

/** The states that undo and redo move among. */
export class History<State> {
  private readonly states: State[];
  private index = 0;
  private typedAt = -Infinity;

  constructor(first: State) {
    this.states = [first];
  }

  get current(): State {
    return this.states[this.index];
  }
  get canUndo(): boolean {
    return this.index > 0;
  }
  get canRedo(): boolean {
    return this.index < this.states.length - 1;
  }

  /** Typing without a pause is one step. */
  add(state: State, isTyping = false): void {
    const now = performance.now();
    if (!isTyping || now - this.typedAt > pauseMs) this.index++;
    this.typedAt = isTyping ? now : -Infinity;
    this.states.splice(this.index, Infinity, state);
    if (this.states.length <= mostSteps) return;
    this.states.shift();
    this.index--;
  }

  /** Says whether there was a state to go to. */
  move(by: -1 | 1): boolean {
    if (by < 0 ? !this.canUndo : !this.canRedo) return false;
    this.index += by;
    this.typedAt = -Infinity;
    return true;
  }
}
