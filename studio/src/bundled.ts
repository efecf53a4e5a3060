// The scripts that come with the studio. tools/build.mjs puts them in.
import type { Script } from "./core/core";

type Files = Record<string, string>;
declare const SCRIPTS: { demo: Files; spells: Files; examples: Files };

export const { demo, spells, examples } = SCRIPTS;

/** A script's own libraries come before the demo's. */
export const withDemo = (script: Script): Script => ({ ...script, libraries: { ...demo, ...script.libraries } });

/** The demo's are written as a spell in scripts/spells/ would import them. */
export const importsFor = ({ libraries }: Script) => [
  ...Object.keys(libraries),
  ...["rules.prg", "engine.prg"].filter((name) => !(name in libraries)).map((name) => `../${name}`),
];
