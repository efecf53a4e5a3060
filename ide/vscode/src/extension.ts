// Starts `pxd lsp` and `pxd dap`, which do all the work.

import { execFile } from "node:child_process";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const languages = ["pxd", "pxdasm"];

function configuredCommand(): string {
  const command = vscode.workspace.getConfiguration("pxd").get<string>("path")?.trim() || "pxd";
  if (/^~[\\/]/.test(command)) return path.join(os.homedir(), command.slice(2));
  if (!/[\\/]/.test(command)) return command;
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? "";
  return path.resolve(folder, command.replace("${workspaceFolder}", () => folder));
}

// Windows looks for a command in the current folder first, which must therefore not be a stranger's mod.
const safeFolder = { cwd: __dirname };

/** The command, if it runs. Otherwise the user is told what to do. */
async function findCommand(): Promise<string | undefined> {
  const command = configuredCommand();
  const runs = await new Promise<boolean>((resolve) => {
    execFile(command, ["--version"], { ...safeFolder, timeout: 10_000 }, (error, output) =>
      resolve(!error && output.startsWith("pxd ")),
    );
  }).catch(() => false);
  if (runs) return command;
  // The message leaves the setting's value out, because a notification would make links of it.
  void vscode.window
    .showErrorMessage("The pxd command was not found, or does not run. Put its path in pxd.path.", "Open the setting")
    .then((choice) => choice && vscode.commands.executeCommand("workbench.action.openSettings", "pxd.path"));
  return undefined;
}

let client: LanguageClient | undefined;
let lastChange = Promise.resolve();

/** Stops the server, and may start another. Each change waits for the one before. */
function changeServer(start: boolean): Promise<void> {
  const change = async () => {
    const old = client;
    client = undefined;
    await old?.dispose().catch(() => undefined); // It may have ended by itself.
    const command = start && (await findCommand());
    if (!command) return;
    const documentSelector = languages.flatMap((language) =>
      ["file", "untitled"].map((scheme) => ({ language, scheme })),
    );
    client = new LanguageClient("pxd", "pxd", { command, args: ["lsp"], options: safeFolder }, { documentSelector });
    await client.start();
  };
  // The client shows its own failures.
  lastChange = lastChange.then(change).catch(() => undefined);
  return lastChange;
}

const configurations: vscode.DebugConfigurationProvider = {
  /** Without a launch.json, F5 gives an empty configuration. */
  async resolveDebugConfiguration(_folder, configuration) {
    if (configuration.request) return configuration;
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !languages.includes(document.languageId)) {
      void vscode.window.showErrorMessage("Open a pxd script, and start debugging again.");
      return undefined;
    }
    if (document.isUntitled) {
      void vscode.window.showErrorMessage("Save this script, and start debugging again.");
      return undefined;
    }
    const program = document.uri.fsPath;
    return { ...configuration, type: "pxd", request: "launch", name: "Run this script", program, interactive: true };
  },

  /** Paths in a launch.json start at its folder, unless it has a `cwd`. */
  async resolveDebugConfigurationWithSubstitutedVariables(folder, configuration) {
    if (!(await findCommand())) return undefined;
    if (!folder) return configuration;
    const start = path.resolve(folder.uri.fsPath, String(configuration.cwd ?? ""));
    if (configuration.request === "launch") configuration.cwd = start;
    if (configuration.sourceRoot) configuration.sourceRoot = path.resolve(start, String(configuration.sourceRoot));
    return configuration;
  },
};

export function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    vscode.debug.registerDebugConfigurationProvider("pxd", configurations),
    vscode.debug.registerDebugAdapterDescriptorFactory("pxd", {
      createDebugAdapterDescriptor: () => new vscode.DebugAdapterExecutable(configuredCommand(), ["dap"], safeFolder),
    }),
    vscode.commands.registerCommand("pxd.restartServer", () => changeServer(true)),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("pxd.path") && changeServer(true)),
  );
  return changeServer(true);
}

export function deactivate(): Promise<void> {
  return changeServer(false);
}
