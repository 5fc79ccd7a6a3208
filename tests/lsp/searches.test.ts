// Requests that cover the workspace. Each has hundreds of files to go through, so it needs many slices.

import { expect, test } from "vitest";
import { Client, PULLS, WATCHES } from "./client";

const USERS = 300;
const USER = "from base import Base\nclass Sub(Base):\n    def run(self) -> None:\n        Base().run()\n";
const FILES = {
  "base.py": "class Base:\n    def run(self) -> None: ...\n",
  "other.py": "n: int = 1\n",
  ...Object.fromEntries(Array.from({ length: USERS }, (_, n) => [`use${n}.py`, USER])),
};
const [CANCELLED, CONTENT_MODIFIED] = [-32800, -32801];

const itemAt = (client: Client, line: number, character: number) => ({
  item: { uri: client.uri("base.py"), selectionRange: { start: { line, character } } },
});
const references = (client: Client) => client.ask("references", "base.py", 1, 9);
const filesEdited = ({ changes }) => Object.keys(changes);

/** For each request, how to send it and how many things it finds. */
const SEARCHES: Record<string, [(client: Client) => Promise<unknown[]>, number]> = {
  references: [references, 2 * USERS + 1],
  rename: [(client) => client.ask("rename", "base.py", 1, 9, { newName: "go" }).then(filesEdited), USERS + 1],
  implementations: [(client) => client.ask("implementation", "base.py", 1, 9), USERS],
  "incoming calls": [(client) => client.request("callHierarchy/incomingCalls", itemAt(client, 1, 9)), USERS],
  subtypes: [(client) => client.request("typeHierarchy/subtypes", itemAt(client, 0, 7)), USERS],
  "workspace symbols": [(client) => client.request("workspace/symbol", { query: "Sub" }), 100],
  "moving a file": [
    (client) =>
      client
        .request("workspace/willRenameFiles", {
          files: [{ oldUri: client.uri("base.py"), newUri: client.uri("root.py") }],
        })
        .then(filesEdited),
    USERS,
  ],
};

/** Messages are handled in order, so once this is answered, a search sent before it has begun. */
const hover = (client: Client) => client.ask("hover", "other.py", 0, 0);

test.each(Object.keys(SEARCHES))("%s lets a hover through, and can be cancelled midway", async (name) => {
  const [search, count] = SEARCHES[name];
  const client = await Client.start(FILES, PULLS);
  const cancelled = search(client);
  const id = client.lastId;
  expect(await Promise.race([cancelled, hover(client)])).toHaveProperty("contents");
  client.notify("$/cancelRequest", { id });
  await expect(cancelled).rejects.toMatchObject({ code: CANCELLED });
  expect(await search(client)).toHaveLength(count);
  expect(client.said("window/logMessage").filter(({ type }) => type === 1)).toEqual([]);
});

test("an edit to another file midway is in the answer, and is checked first", async () => {
  const client = await Client.start(FILES, WATCHES);
  client.open("use0.py");
  const found = references(client);
  await hover(client);
  client.edit("use0.py", 0, 0, 0, "n: int = ''\n");
  const lines = (await found).filter(({ uri }) => uri === client.uri("use0.py")).map(({ range }) => range.start.line);
  expect(lines).toEqual([3, 4]);
  const pushed = client.received.findIndex(({ params }) => params?.diagnostics?.length === 1);
  expect(pushed).toBeGreaterThan(0);
  expect(client.received.slice(pushed).some(({ result }) => result?.length === 2 * USERS + 1)).toBe(true);
});

test("a file that appears on disk midway is in the answer", async () => {
  const client = await Client.start(FILES, PULLS);
  const found = references(client);
  await hover(client);
  client.write({ "a_new.py": USER });
  client.changed("a_new.py");
  expect(await found).toHaveLength(2 * USERS + 3);
});

test("an edit to the request's own file fails it, but opening that file doesn't", async () => {
  const client = await Client.start(FILES, PULLS);
  const spoiled = client.ask("rename", "use0.py", 2, 9, { newName: "go" });
  const found = references(client);
  await hover(client);
  client.open("base.py");
  client.open("use0.py", `\n${USER}`);
  await expect(spoiled).rejects.toMatchObject({ code: CONTENT_MODIFIED });
  expect(await found).toHaveLength(2 * USERS + 1);
});

test("a search that is under way at shutdown is still answered", async () => {
  const client = await Client.start(FILES, PULLS);
  const found = references(client);
  await client.request("shutdown");
  expect(await found).toHaveLength(2 * USERS + 1);
});
