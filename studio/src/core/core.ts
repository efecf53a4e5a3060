// The compiler, the runtime and the demo engine, which run as WebAssembly. core/calls.cpp is the other side.
import type { Analysis, Trigger } from "./syntax";
import type { View } from "./view";

export interface Script {
  name: string;
  text: string;
  /** The files that it may import, by their names without folders. */
  libraries: Record<string, string>;
}

export interface Argument {
  type: string;
  value: number | boolean | string | string[];
}

export interface Language {
  keywords: string[];
  /** What each built-in function does. */
  builtins: Record<string, string>;
}

export interface WasmModule {
  HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(address: number): void;
  _studioCall(request: number): number;
  UTF8ToString(address: number): string;
}

/** Half of a surrogate pair has no UTF-8. */
const wellFormed = (_key: string, value: unknown) =>
  typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;

export class Core {
  readonly language: Language;

  constructor(private readonly wasm: WasmModule) {
    this.language = this.call("language");
  }

  analyze(script: Script): Analysis {
    return this.call("analyze", { script });
  }
  assembly(script: Script): string {
    return this.call("assembly", { script });
  }
  binary(script: Script): Uint8Array {
    return Uint8Array.from(this.call<number[]>("binary", { script }));
  }
  /** Reads a file in any encoding that the compiler knows. Throws if it is no text. */
  decode(name: string, bytes: Uint8Array): string {
    return this.call("decode", { name, bytes: Array.from(bytes) });
  }

  restart(): void {
    this.call("restart");
  }
  /** The module `work` is the one that is being edited. */
  setCode(modules: Record<string, Script>): void {
    this.call("setCode", { modules });
  }
  /** With the trigger `never`, it starts the program `subject`. */
  fire(trigger: Trigger, subject: string, values: Argument[]): void {
    this.call("fire", { trigger, subject, arguments: values });
  }
  play(frames: number, evenIdle = false): void {
    this.call("play", { frames, evenIdle });
  }
  stepOpcode(): void {
    this.call("stepOpcode");
  }
  seek(frame: number): void {
    this.call("seek", { frame });
  }
  view(chosen = 0): View {
    return this.call("view", { chosen });
  }

  private call<T>(call: string, request: object = {}): T {
    const bytes = new TextEncoder().encode(JSON.stringify({ call, ...request }, wellFormed) + "\0");
    const address = this.wasm._malloc(bytes.length);
    try {
      this.wasm.HEAPU8.set(bytes, address);
      const reply = JSON.parse(this.wasm.UTF8ToString(this.wasm._studioCall(address)));
      if ("error" in reply) throw new Error(reply.error);
      return reply.result;
    } finally {
      this.wasm._free(address);
    }
  }
}
