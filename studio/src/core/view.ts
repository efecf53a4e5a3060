// What core/session.cpp shows of the running duel. Times are microseconds of game time.

export interface Wizard {
  health: number;
  wisdom: number;
  agility: number;
}

export interface Duel {
  wizards: Wizard[];
  projectiles: { target: number; look: string; thrown: number }[];
  bursts: { look: string; wizard: number; began: number }[];
  noises: { sound: string; began: number }[];
}

export interface Instance {
  id: number;
  program: string;
  /** It belongs to the script that is being edited. */
  isOwn: boolean;
  state: string;
  event: string;
  /** Innermost first. */
  calls: { routine: string; file: string; line: number }[];
}

export interface NamedValue {
  name: string;
  value: string;
}

export interface View {
  frame: number;
  firstFrame: number;
  lastFrame: number;
  time: number;
  /** Nothing can happen until something is fired. */
  idle: boolean;
  /** Why the script is not loaded, or nothing. */
  problem: string;
  duel: Duel;
  ranLines: number[];
  instances: Instance[];
  chosen: number;
  locals: NamedValue[];
  globals: NamedValue[];
  stack: string[];
  log: { kind: "print" | "note" | "warning" | "fault"; time: number; text: string }[];
  /** Inside a frame: what runs next. */
  opcode?: { instance: number; text: string };
}
