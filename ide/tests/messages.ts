// What pxd may send, in the types that the two protocols' authors publish. `npm run check` makes a schema of it.

import type { DebugProtocol as dap } from "@vscode/debugprotocol";
import type * as lsp from "vscode-languageserver-protocol";

export interface Messages {
  "dap refusal": dap.ErrorResponse;
  "dap response initialize": dap.InitializeResponse;
  "dap response launch": dap.LaunchResponse;
  "dap response attach": dap.AttachResponse;
  "dap response configurationDone": dap.ConfigurationDoneResponse;
  "dap response disconnect": dap.DisconnectResponse;
  "dap response setBreakpoints": dap.SetBreakpointsResponse;
  "dap response setExceptionBreakpoints": dap.SetExceptionBreakpointsResponse;
  "dap response threads": dap.ThreadsResponse;
  "dap response stackTrace": dap.StackTraceResponse;
  "dap response scopes": dap.ScopesResponse;
  "dap response variables": dap.VariablesResponse;
  "dap response setVariable": dap.SetVariableResponse;
  "dap response setExpression": dap.SetExpressionResponse;
  "dap response evaluate": dap.EvaluateResponse;
  "dap response exceptionInfo": dap.ExceptionInfoResponse;
  "dap response continue": dap.ContinueResponse;
  "dap response pause": dap.PauseResponse;
  "dap response next": dap.NextResponse;
  "dap response stepIn": dap.StepInResponse;
  "dap response stepOut": dap.StepOutResponse;
  "dap response stepBack": dap.StepBackResponse;
  "dap response reverseContinue": dap.ReverseContinueResponse;
  "dap event breakpoint": dap.BreakpointEvent;
  "dap event capabilities": dap.CapabilitiesEvent;
  "dap event continued": dap.ContinuedEvent;
  "dap event exited": dap.ExitedEvent;
  "dap event initialized": dap.InitializedEvent;
  "dap event invalidated": dap.InvalidatedEvent;
  "dap event output": dap.OutputEvent;
  "dap event stopped": dap.StoppedEvent;
  "dap event terminated": dap.TerminatedEvent;
  "dap event thread": dap.ThreadEvent;

  "lsp result initialize": lsp.InitializeResult;
  "lsp result shutdown": null;
  "lsp result textDocument/completion": lsp.CompletionItem[] | lsp.CompletionList | null;
  "lsp result textDocument/hover": lsp.Hover | null;
  "lsp result textDocument/signatureHelp": lsp.SignatureHelp | null;
  "lsp result textDocument/definition": lsp.Definition | lsp.DefinitionLink[] | null;
  "lsp result textDocument/references": lsp.Location[] | null;
  "lsp result textDocument/documentHighlight": lsp.DocumentHighlight[] | null;
  "lsp result textDocument/prepareRename": lsp.PrepareRenameResult | null;
  "lsp result textDocument/rename": lsp.WorkspaceEdit | null;
  "lsp result textDocument/documentSymbol": lsp.DocumentSymbol[] | lsp.SymbolInformation[] | null;
  "lsp params textDocument/publishDiagnostics": lsp.PublishDiagnosticsParams;
  "lsp params client/registerCapability": lsp.RegistrationParams;
  "lsp params window/logMessage": lsp.LogMessageParams;
}
