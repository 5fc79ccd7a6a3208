// Starts the bundled server, and tells it the settings. All else is the server's work.

import { commands, type ExtensionContext, Uri, window, workspace } from "vscode";
import { DidChangeConfigurationNotification, LanguageClient, TransportKind } from "vscode-languageclient/node";
import { PythonChoice } from "./python-extension";
import { StatusBar } from "./status-bar";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const python = new PythonChoice();
  const settingsFor = (resource: Uri | undefined): object => {
    const settings = JSON.parse(JSON.stringify(workspace.getConfiguration(undefined, resource).get("eider") ?? {}));
    // Trust comes from the editor alone, never from a settings file of the workspace.
    return {
      ...settings,
      interpreter: settings.interpreter || python.interpreterFor(resource),
      trusted: workspace.isTrusted,
      pushDiagnostics: true,
    };
  };
  const started = new LanguageClient(
    "eider",
    "Eider",
    { module: context.asAbsolutePath("dist/eider.js"), args: ["server"], transport: TransportKind.stdio },
    {
      documentSelector: [
        { language: "python", scheme: "file" },
        { language: "python", scheme: "untitled" },
        { language: "python", notebook: "*" },
      ],
      initializationOptions: () => settingsFor(workspace.workspaceFolders?.[0]?.uri),
      middleware: {
        workspace: {
          configuration: ({ items }) =>
            items.map(({ scopeUri }) => settingsFor(scopeUri ? Uri.parse(scopeUri) : undefined)),
        },
      },
    },
  );
  client = started;
  started.registerFeature({
    fillClientCapabilities(capabilities) {
      capabilities.experimental = { ...capabilities.experimental, eiderStatus: true };
    },
    initialize() {},
    getState: () => ({ kind: "static" }),
    clear() {},
  });
  const statusBar = new StatusBar(started);
  const announceSettings = (): void => {
    if (started.isRunning()) void started.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
  };
  context.subscriptions.push(
    statusBar,
    started.onNotification("eider/statusChanged", () => statusBar.update()),
    started.onDidChangeState(() => statusBar.update()),
    window.onDidChangeActiveTextEditor(() => statusBar.update()),
    workspace.onDidGrantWorkspaceTrust(announceSettings),
    commands.registerCommand("eider.restart", () => (started.isRunning() ? started.restart() : started.start())),
    commands.registerCommand("eider.showLog", () => started.outputChannel.show()),
  );
  await started.start();
  python.follow(announceSettings).then(
    (subscription) => subscription && context.subscriptions.push(subscription),
    (failure) => started.warn("Can't follow the Python extension's interpreter", failure, false),
  );
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
