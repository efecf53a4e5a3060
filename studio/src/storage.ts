// Scripts in the browser's storage, as plain `.prg` text. Later versions must go on reading these keys:
//
//   pxd-studio/current               the name of the script that is open
//   pxd-studio/script/NAME           its text
//   pxd-studio/library/NAME/FILE     the text of a file that it may import
import type { Script } from "./core/core";

const current = "pxd-studio/current";
const scriptPrefix = "pxd-studio/script/";
const libraryPrefix = (name: string) => `pxd-studio/library/${name}/`;

/** A browser may refuse all access. */
function entries(prefix: string): [string, string][] {
  try {
    const found = Object.entries<string>(localStorage).filter(([key]) => key.startsWith(prefix));
    return found.map(([key, value]) => [key.slice(prefix.length), value]);
  } catch {
    return [];
  }
}

export function storedScripts(): Script[] {
  return entries(scriptPrefix)
    .map(([name, text]) => ({ name, text, libraries: Object.fromEntries(entries(libraryPrefix(name))) }))
    .sort((a, b) => a.name.localeCompare(b.name));
}

export function lastScript(): Script | undefined {
  const name = entries(current)[0]?.[1];
  return storedScripts().find((script) => script.name === name);
}

/** False if the storage is full or forbidden. */
export function store({ name, text, libraries }: Script): boolean {
  try {
    for (const [file, content] of Object.entries(libraries)) localStorage.setItem(libraryPrefix(name) + file, content);
    localStorage.setItem(scriptPrefix + name, text);
    localStorage.setItem(current, name);
    for (const [file] of entries(libraryPrefix(name))) {
      if (!Object.hasOwn(libraries, file)) localStorage.removeItem(libraryPrefix(name) + file);
    }
    return true;
  } catch {
    return false;
  }
}

export function forget(name: string): void {
  for (const [file] of entries(libraryPrefix(name))) localStorage.removeItem(libraryPrefix(name) + file);
  localStorage.removeItem(scriptPrefix + name);
}

/** The script under a name that overwrites no other work. */
export function withFreeName(script: Script): Script {
  const others = storedScripts()
    .filter((each) => each.text !== script.text)
    .map((each) => each.name);
  let { name } = script;
  for (let number = 2; others.includes(name); number++) name = script.name.replace(/\.prg$/i, `-${number}.prg`);
  return { ...script, name };
}

/** Calls back when another tab changes a script. */
export function onStoredElsewhere(changed: (name: string, text: string) => void): void {
  addEventListener("storage", ({ key, newValue }) => {
    if (key?.startsWith(scriptPrefix) && newValue !== null) changed(key.slice(scriptPrefix.length), newValue);
  });
}
