// Starts `missionc lsp` for mission files.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @param {import("vscode").ExtensionContext} context */
exports.activate = async (context) => {
  const command = workspace.getConfiguration("missionc").get("path", "missionc");
  const client = new LanguageClient("missionc", { command, args: ["lsp"] }, { documentSelector: [{ language: "mission" }] });
  context.subscriptions.push(client);
  await client.start();
};
