// The entry point: it connects commands and settings to the server and the preview.

import * as vscode from "vscode";
import { exportPicture } from "./export";
import { type MarkdownExtension, markdownExtension } from "./markdown";
import { Preview, VIEW_TYPE } from "./preview";
import { isAndorDocument, Server } from "./server";

let server: Server | undefined;

function activeSource(): vscode.Uri | undefined {
  const document = vscode.window.activeTextEditor?.document;
  return document && isAndorDocument(document) ? document.uri : undefined;
}

function askForSource(): void {
  void vscode.window.showInformationMessage("Open an .andor file first.");
}

export function activate(context: vscode.ExtensionContext): Promise<MarkdownExtension> {
  const own = (server = new Server(context.asAbsolutePath("dist/andor")));
  const preview = new Preview(own);
  context.subscriptions.push(
    vscode.commands.registerCommand("andor.preview", (clicked?: unknown) => {
      const uri = clicked instanceof vscode.Uri ? clicked : activeSource();
      return uri ? preview.open(uri) : askForSource();
    }),
    vscode.commands.registerCommand("andor.export", () => {
      const subject = preview.subject(activeSource());
      return subject ? exportPicture(own, subject) : askForSource();
    }),
    vscode.commands.registerCommand("andor.restart", () => void own.restart()),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("andor.path") && own.restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => own.restart()),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      async deserializeWebviewPanel(panel, state?: { source?: string }) {
        if (state?.source) await preview.adopt(panel, vscode.Uri.parse(state.source));
        else panel.dispose();
      },
    }),
  );
  void own.restart();
  return markdownExtension(context.asAbsolutePath("dist/source.wasm"));
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
