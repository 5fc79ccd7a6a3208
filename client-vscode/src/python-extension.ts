// The interpreter that the user chose in Microsoft's Python extension, where that is installed.

import { type Disposable, type Event, extensions, type Uri } from "vscode";

interface PythonApi {
  readonly environments: {
    getActiveEnvironmentPath(resource?: Uri): { readonly id: string; readonly path: string };
    readonly onDidChangeActiveEnvironmentPath: Event<unknown>;
  };
}

export class PythonChoice {
  private api: PythonApi | undefined;

  /** The other extension may take long to start, so nothing waits for it: `onChange` is called once it is there. */
  async follow(onChange: () => void): Promise<Disposable | undefined> {
    const api = await extensions.getExtension<Partial<PythonApi> | undefined>("ms-python.python")?.activate();
    if (api?.environments === undefined) return undefined;
    this.api = { environments: api.environments };
    onChange();
    return api.environments.onDidChangeActiveEnvironmentPath(onChange);
  }

  interpreterFor(resource: Uri | undefined): string {
    const chosen = this.api?.environments.getActiveEnvironmentPath(resource);
    // A bare `python` stands for no choice at all.
    return chosen === undefined || !/[\\/]/.test(chosen.path) ? "" : chosen.path;
  }
}
