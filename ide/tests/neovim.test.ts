import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { pxd, root } from "./paths";

const session = `
local function await(what, condition) assert(vim.wait(20000, condition, 50), "no " .. what) end
local function problems() return vim.diagnostic.get(0) end
local function keys(text) vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(text, true, false, true), "x", false) end
local seen = {}

vim.cmd("edit heal.asm")
await("error in assembly", function() return #problems() == 1 end)
seen.assembly = problems()[1].message

vim.cmd("edit door.prg")
await("error in source", function() return #problems() == 1 end)
seen.column = problems()[1].col
keys("2Gf+wcwgold<Esc>")
await("end to the error", function() return #problems() == 0 end)

vim.lsp.buf.rename("coins")
await("rename", function() return vim.fn.getline(2):find("coins") end)
seen.renamed = vim.fn.getline(2)
-- Neovim sends the changes of a buffer that is not the current one only after a delay.
await("jump", function()
  if vim.fn.expand("%:t") == "rules.prg" then return true end
  vim.lsp.buf.definition()
end)
seen.declaration = vim.fn.getline(".")
io.stdout:write(vim.fn.json_encode(seen))
`;

test("Neovim works with the manual's lines", () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "pxd-neovim-"));
  try {
    const files = {
      "init.lua": /```lua\n([^]*?)```/.exec(fs.readFileSync(path.join(root, "docs/editors.md"), "utf8"))?.[1] ?? "",
      "session.lua": session,
      "heal.asm": ".program p prnt\n.end_program\n",
      "rules.prg": "int gold;\n",
      "door.prg": 'import "rules.prg";\nstring s = "🔥" + glod;\n',
    };
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
    const { error, stdout, stderr } = spawnSync("nvim", ["--headless", "-n", "-u", "init.lua", "+luafile session.lua", "+qall!"], {
      cwd: folder,
      env: { HOME: folder, PATH: path.dirname(pxd) + path.delimiter + process.env.PATH },
      encoding: "utf8",
      timeout: 90_000,
    });
    assert.ifError(error);
    assert.notEqual(stdout, "", stderr);
    assert.deepEqual(JSON.parse(stdout), {
      assembly: "there is no opcode 'prnt'; did you mean 'print'?",
      column: Buffer.byteLength('string s = "🔥" + '),
      renamed: 'string s = "🔥" + coins;',
      declaration: "int coins;",
    });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
});
