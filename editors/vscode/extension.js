// @ts-check
// Starts `naur lsp` for the files of the language `naur`.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
async function activate(context) {
  /** @type {string} */
  const command = vscode.workspace.getConfiguration("naur").get("command", "naur");
  const options = { documentSelector: [{ language: "naur" }] };
  const client = new LanguageClient("naur", "naur", { command, args: ["lsp"] }, options);
  context.subscriptions.push(client);
  await client.start();
}

module.exports = { activate };
