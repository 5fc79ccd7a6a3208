import { basename, dirname } from "node:path";
import { type Disposable, StatusBarAlignment, window } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

interface Status {
  readonly pythonVersion: string;
  readonly environment: string | null;
  readonly environmentReason: string | null;
  readonly mypyVersion: string;
  readonly mypyVersionReason: string;
  readonly configFile: string | null;
}

/** Shows what the active Python file is checked with. */
export class StatusBar implements Disposable {
  private readonly item = window.createStatusBarItem("eider.status", StatusBarAlignment.Right, 100);

  constructor(private readonly client: LanguageClient) {
    this.item.name = "Eider";
    this.item.command = "eider.showLog";
  }

  async update(): Promise<void> {
    const document = window.activeTextEditor?.document;
    if (document?.languageId !== "python") return this.item.hide();
    const textDocument = { uri: this.client.code2ProtocolConverter.asUri(document.uri) };
    const status = this.client.isRunning()
      ? await this.client.sendRequest<Status>("eider/status", { textDocument }).catch(() => undefined)
      : undefined;
    if (document !== window.activeTextEditor?.document) return;
    this.item.text = status === undefined ? "$(warning) Eider" : `Eider: ${summaryOf(status)}`;
    this.item.tooltip = status === undefined ? "The server is not running" : detailsOf(status);
    this.item.show();
  }

  dispose(): void {
    this.item.dispose();
  }
}

function summaryOf({ pythonVersion, environment, mypyVersion, configFile }: Status): string {
  const isInterpreter = environment !== null && /^(bin|Scripts)$/.test(basename(dirname(environment)));
  const name =
    environment === null ? "no environment" : basename(isInterpreter ? dirname(dirname(environment)) : environment);
  return `${pythonVersion} (${name}), mypy ${mypyVersion}${configFile === null ? "" : `, ${basename(configFile)}`}`;
}

function detailsOf({ environment, environmentReason, mypyVersion, mypyVersionReason, configFile }: Status): string {
  return [
    `Environment: ${environment === null ? "none found" : `${environment} (${environmentReason})`}`,
    `mypy: ${mypyVersion} (${mypyVersionReason})`,
    `Config: ${configFile ?? "none found"}`,
  ].join("\n");
}
