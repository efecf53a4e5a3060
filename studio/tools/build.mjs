// Writes the static site to build/studio/. `./dev studio` has built the WebAssembly core before.
import { build } from "esbuild";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const site = "../build/studio";

function scriptsIn(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith(".prg"));
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(`${folder}/${name}`, "utf8")]));
}

function licenceOf(name) {
  const file = ["LICENSE", "LICENSE.md"].map((each) => `node_modules/${name}/${each}`).find(existsSync);
  const { license } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8"));
  return `${name}: ${license}\n\n${file ? readFileSync(file, "utf8") : ""}`;
}

rmSync(site, { recursive: true, force: true });
mkdirSync(site, { recursive: true });
const scripts = {
  demo: scriptsIn("../scripts"),
  spells: scriptsIn("../scripts/spells"),
  examples: scriptsIn("examples"),
};
// A classic script, unlike a module, also loads from a file: address.
const { metafile } = await build({
  entryPoints: { studio: "src/main.ts", style: "src/style.css" },
  outdir: site,
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  define: { SCRIPTS: JSON.stringify(scripts) },
  metafile: true,
  logLevel: "warning",
});
cpSync("src/index.html", `${site}/index.html`);
cpSync("../build/wasm/bin/pxd-studio-core.js", `${site}/core.js`);
cpSync("node_modules/blockly/media", `${site}/media`, {
  recursive: true,
  filter: (path) => !/\.(mp3|ogg|wav)$/.test(path),
});

const packages = Object.keys(metafile.inputs).flatMap(
  (path) => /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
);
writeFileSync(`${site}/licences.txt`, [...new Set(packages)].sort().map(licenceOf).join("\n\n"));
