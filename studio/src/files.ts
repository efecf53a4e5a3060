// Opening and downloading, and the menus that offer them.
import { demo, examples, spells, withDemo } from "./bundled";
import type { Core, Script } from "./core/core";
import type { Analysis } from "./core/syntax";
import { button, byId, element, notify } from "./dom";
import { forget, storedScripts, withFreeName } from "./storage";
import type { Studio } from "./studio";

const largestFile = 512 * 1024;
const allExamples: Record<string, string> = { ...examples, ...spells, "duel.prg": demo["duel.prg"] };
const stemOf = (name: string) => name.replace(/\.prg$/i, "");
const unharmed = "Your work is unchanged.";

export const exampleScript = (name: string): Script => ({ name, text: allExamples[name], libraries: {} });

function firstError({ name, text }: Script, { messages }: Analysis): string {
  const error = messages.find((message) => message.severity === "error")!;
  return `${name}, line ${text.slice(0, error.range[0]).split("\n").length}: ${error.text}.`;
}

function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class Files {
  constructor(
    private readonly core: Core,
    private readonly studio: Studio,
  ) {
    byId("new").onclick = () => this.openNew('import "../rules.prg";\n', {});
    this.connect("open-script", (script) => this.openScript(script));
    this.connect("open-library", (script) => this.openLibrary(script));
    byId("download-source").onclick = () => download(studio.script.name, studio.script.text);
    byId("download-binary").onclick = () => this.downloadBinary();
    byId("name").onchange = () => this.rename(byId<HTMLInputElement>("name").value);
    byId("open-menu").addEventListener("toggle", () => this.listStored());
    byId("examples").append(
      ...Object.keys(allExamples).map((name) =>
        button("", stemOf(name), () => studio.open(withFreeName(exampleScript(name)))),
      ),
    );
    // Without these, the browser would leave the page to show the file.
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
    addEventListener(
      "drop",
      (event) => {
        const file = event.dataTransfer?.files[0];
        if (!file) return;
        event.preventDefault();
        event.stopPropagation();
        void this.read(file, (script) => this.openScript(script));
      },
      { capture: true },
    );
  }

  private connect(id: string, use: (script: Script) => void): void {
    const input = byId<HTMLInputElement>(`${id}-file`);
    byId(id).onclick = () => input.click();
    input.onchange = async () => {
      if (input.files?.[0]) await this.read(input.files[0], use);
      input.value = "";
    };
  }

  private async read(file: File, use: (script: Script) => void): Promise<void> {
    const { name } = file;
    let text: string;
    byId("notice").hidden = true;
    try {
      if (/\.cde$/i.test(name))
        throw new Error(`${name} is a compiled script. Open the .prg file that it was made from`);
      if (!/\.prg$/i.test(name)) throw new Error(`${name} is not a script. The studio opens .prg files`);
      if (file.size > largestFile)
        throw new Error(`${name} is larger than the ${largestFile / 1024} KiB that the studio opens`);
      text = this.core.decode(name, new Uint8Array(await file.arrayBuffer()));
    } catch (error) {
      notify(`${(error as Error).message.replace(/\.$/, "")}. ${unharmed}`);
      return;
    }
    use({ name, text, libraries: this.studio.script.libraries });
  }

  private openNew(text: string, libraries: Script["libraries"]): void {
    this.studio.open(withFreeName({ name: "untitled.prg", text, libraries }));
  }

  private openScript(script: Script): void {
    const open = () => this.studio.open(withFreeName(script));
    const analysis = this.core.analyze(withDemo(script));
    if (analysis.tree) open();
    else notify(`${firstError(script, analysis)} ${unharmed}`, { label: "Open it anyway", run: open });
  }

  /** An engine's declarations begin a script for that engine. Any other file can be imported by this script. */
  private openLibrary(library: Script): void {
    const analysis = this.core.analyze(withDemo(library));
    if (!analysis.tree) return notify(`${firstError(library, analysis)} ${unharmed}`);
    const libraries = { ...library.libraries, [library.name]: library.text };
    if (analysis.symbols.some((symbol) => symbol.kind === "host" && !symbol.library)) {
      this.openNew(`import "${library.name}";\n`, libraries);
    } else {
      this.studio.change({ libraries });
      notify(`Scripts can now import ${library.name}. Its “use” block is under More.`);
    }
  }

  private downloadBinary(): void {
    const script = withDemo(this.studio.script);
    const analysis = this.core.analyze(script);
    if (analysis.tree) download(`${stemOf(script.name)}.cde`, this.core.binary(script));
    else notify(`Only a script without errors can be compiled. ${firstError(script, analysis)}`);
  }

  private rename(typed: string): void {
    const name = `${stemOf(typed.trim()).replace(/[/\\:"\p{Cc}]/gu, "_") || "untitled"}.prg`;
    this.studio.change({ name: withFreeName({ ...this.studio.script, name }).name });
  }

  private listStored(): void {
    const others = storedScripts().filter(
      ({ name, text }) => name !== this.studio.script.name && text !== allExamples[name],
    );
    const rows = others.map((script) => {
      const remove = button("quiet", "Delete", () => {
        forget(script.name);
        notify(`${script.name} is deleted.`, {
          label: "Bring it back",
          run: () => this.studio.open(withFreeName(script)),
        });
      });
      remove.ariaLabel = `Delete ${script.name}`;
      return element(
        "div",
        "row",
        button("name", script.name, () => this.studio.open(script)),
        remove,
      );
    });
    byId("stored").replaceChildren(...(rows.length > 0 ? [element("h3", "", "Saved in this browser"), ...rows] : []));
  }
}
