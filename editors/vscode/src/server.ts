// Starts and stops `andor lsp`.

import * as vscode from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";
import { findProgram } from "./program";

const DOCUMENTS = ["file", "untitled"].map((scheme) => ({ scheme, language: "andor" }));

export function isAndorDocument(document: vscode.TextDocument): boolean {
  return vscode.languages.match(DOCUMENTS, document) > 0;
}

export class Server {
  private readonly log = vscode.window.createOutputChannel("andor", { log: true });
  private readonly started = new vscode.EventEmitter<void>();
  private current: Promise<LanguageClient | undefined> = Promise.resolve(undefined);

  readonly onStart = this.started.event;

  /** `bundled` is the program inside the extension. */
  constructor(private readonly bundled: string) {}

  /** The running client. If there is none, it tries once more, which tells the user why. */
  async client(): Promise<LanguageClient | undefined> {
    return (await this.running()) ?? this.restart();
  }

  async running(): Promise<LanguageClient | undefined> {
    const client = await this.current;
    return client?.isRunning() ? client : undefined;
  }

  /** Restarts are queued, so that two servers never run at once. */
  restart(): Promise<LanguageClient | undefined> {
    this.current = this.stop().then(() => this.start());
    return this.current;
  }

  async stop(): Promise<void> {
    const client = await this.running();
    await client?.dispose().catch((error) => this.log.warn(`The server did not stop cleanly: ${error}`));
  }

  private async start(): Promise<LanguageClient | undefined> {
    const program = await findProgram(this.bundled);
    if (!program) return undefined;
    const executable = { command: program.path, args: ["lsp"], options: { cwd: program.cwd } };
    const options = { documentSelector: DOCUMENTS, outputChannel: this.log };
    const client = new LanguageClient("andor", "andor", executable, options);
    client.onDidChangeState(({ newState }) => newState === State.Running && this.started.fire());
    try {
      await client.start();
      return client;
    } catch {
      return undefined; // The client has shown the reason.
    }
  }
}
