// Drives the playground's page in headless Chromium.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";

const NAUR = process.env.NAUR ?? join(import.meta.dirname, "../../../target/debug/naur");
const AMBIGUOUS = '%skip " ";\nsum ::= sum "+" sum | r"[0-9]+";\n';
const MENDED = `%left "+";\n${AMBIGUOUS}`;

let browser;
before(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
});
after(() => browser?.close());

/** Runs `act` on a page for a file with this grammar. The page may log no error, and ask no other host. */
function scenario(title, grammar, act) {
  test(title, { timeout: 120_000 }, async (context) => {
    const folder = mkdtempSync(join(tmpdir(), "naur-"));
    const file = join(folder, "g.naur");
    writeFileSync(file, grammar);
    const server = spawn(NAUR, ["playground", file, "--port", "0"]);
    context.after(() => {
      server.kill();
      rmSync(folder, { recursive: true });
    });
    const [url] = await once(createInterface(server.stdout), "line");
    const session = await browser.newContext({ viewport: { width: 1280, height: 720 } });
    const page = await session.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      const isFault = message.type() === "error" && !message.text().includes("409");
      if (isFault) faults.push(message.text());
    });
    page.on("request", (request) => {
      if (!request.url().startsWith(url) && !request.url().startsWith("data:")) faults.push(request.url());
    });
    await page.goto(url);
    await settled(page);
    await act(page, file);
    await session.close();
    assert.deepEqual(faults, []);
  });
}

const settled = (page) => page.waitForSelector('#view[aria-busy="false"]');
const sees = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const textOf = (page, selector) => page.locator(selector).allTextContents();
const LIT = "#input-editor .lit";
const SELECTED = '[role="treeitem"][aria-selected="true"]';

async function open(page, name) {
  await page.getByRole("tab", { name }).click();
  await settled(page);
}

async function type(page, selector, text) {
  await page.fill(selector, text);
  await settled(page);
}

async function pictureWidths(page) {
  const width = (image) => image.decode().then(() => image.naturalWidth);
  return Promise.all((await page.locator("#view img").all()).map((image) => image.evaluate(width)));
}

scenario("a conflict is seen and mended, and a node is clicked", 'sum ::= "1";', async (page, file) => {
  await type(page, "#grammar", AMBIGUOUS);
  await open(page, "Conflicts");
  await sees(page, "#view h2", 'shift/reduce conflict before "+"');
  assert.deepEqual((await pictureWidths(page)).map((width) => width > 100), [true, true]);
  await sees(page, "#grammar-editor .backdrop .warning", "sum");

  await type(page, "#grammar", MENDED);
  await sees(page, "#view", "There are no conflicts.");

  await type(page, "#input", "1 + 22 + 333");
  await open(page, "Tree");
  await page.getByRole("treeitem", { name: "sum" }).nth(1).click();
  assert.deepEqual(await textOf(page, LIT), ["1 + 22"]);
  await page.focus("#input");
  await page.keyboard.press("End");
  await sees(page, SELECTED, '"333"');
  assert.equal(readFileSync(file, "utf8"), 'sum ::= "1";');
});

scenario("markup stays text in every view", MENDED, async (page) => {
  const markup = "<script>document.title='run'</script><img src=x>";
  await type(page, "#grammar", `s ::= s s | "${markup}";`);
  await type(page, "#input", markup);
  for (const name of ["Tree", "Tokens", "Class", "Conflicts", "Normal forms", "Trace"]) {
    await open(page, name);
    await sees(page, "#view", "<script>document.title=");
    assert.equal(await page.locator('body script, img[src="x"]').count(), 0, name);
  }
  for (const name of ["Diagrams", "Automata"]) {
    await open(page, name);
    assert.equal((await pictureWidths(page)).length, 1, name);
  }
  await open(page, "Rust");
  await sees(page, "#view pre", "pub fn parse");
  assert.equal(await page.title(), "naur playground");
});

scenario("errors are underlined in both editors", MENDED, async (page) => {
  await type(page, "#input", "1 + 2 34");
  await sees(page, "#verdict", "rejected");
  await sees(page, "#input-editor .backdrop .error", /^34$/);
  await type(page, "#grammar", 's ::= "😀" nowhere;');
  await sees(page, "#grammar-editor .backdrop .error", /^nowhere$/);
});

scenario("the views work from the keyboard", MENDED, async (page) => {
  await type(page, "#input", "1 + 2");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowLeft");
  await settled(page);
  for (const key of ["Tab", "Tab", "Tab", "Tab", "Enter", "Tab", "ArrowRight"]) {
    await page.keyboard.press(key);
  }
  await sees(page, "output", "step 3 of");

  await open(page, "Tree");
  for (const key of ["Tab", "Tab", "Tab", "ArrowDown", "ArrowLeft", "ArrowDown"]) {
    await page.keyboard.press(key);
  }
  assert.deepEqual(await textOf(page, LIT), ["+"]);
});

scenario("work outlasts a reload and a look at an example", MENDED, async (page) => {
  await type(page, "#grammar", AMBIGUOUS);
  await type(page, "#input", "4 + 5");
  await page.selectOption("#documents", "JSON");
  await page.reload();
  await sees(page, "#view", "Peter Naur");
  await page.selectOption("#documents", { label: "g.naur" });
  assert.equal(await page.inputValue("#grammar"), AMBIGUOUS);
  assert.equal(await page.inputValue("#input"), "4 + 5");
});

scenario("the file is written only when asked", AMBIGUOUS, async (page, file) => {
  await type(page, "#grammar", MENDED);
  await page.keyboard.press("Control+s");
  await sees(page, "#notice", "Saved g.naur.");
  assert.equal(readFileSync(file, "utf8"), MENDED);

  writeFileSync(file, 's ::= "theirs";');
  await type(page, "#grammar", 's ::= "mine";');
  const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss());
  await page.click("#save");
  await asked;
  page.once("dialog", (dialog) => dialog.accept());
  await page.click("#revert");
  await sees(page, "#grammar-editor .backdrop", "theirs");
  assert.equal(readFileSync(file, "utf8"), 's ::= "theirs";');
});

scenario("two tabs share their edits", AMBIGUOUS, async (page) => {
  const other = await page.context().newPage();
  await other.goto(page.url());
  await settled(other);
  await type(page, "#grammar", MENDED);
  await sees(other, "#grammar-editor .backdrop", "%left");
  await type(other, "#input", "1");
  await sees(page, "#input-editor .backdrop", "1");
  assert.equal(await page.locator("#grammar").evaluate((area) => area.selectionStart), MENDED.length);
  await page.reload();
  await settled(page);
  assert.deepEqual([await page.inputValue("#grammar"), await page.inputValue("#input")], [MENDED, "1"]);
});

scenario("undo does not reach into another document", MENDED, async (page) => {
  await page.selectOption("#documents", "JSON");
  await page.focus("#grammar");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText("S -> a");
  await page.selectOption("#documents", { label: "g.naur" });
  await page.focus("#grammar");
  await page.keyboard.press("Control+z");
  assert.equal(await page.inputValue("#grammar"), MENDED);
});

scenario("a file that is gone can be written again", AMBIGUOUS, async (page, file) => {
  await type(page, "#grammar", MENDED);
  rmSync(file);
  await page.reload();
  await sees(page, "#notice", "cannot read");
  page.once("dialog", (dialog) => dialog.accept());
  await page.click("#save");
  await sees(page, "#notice", "Saved g.naur.");
  assert.equal(readFileSync(file, "utf8"), MENDED);
});

scenario("the input's lines can end in CRLF", 's ::= "a\\r\\n" "b";', async (page) => {
  await type(page, "#input", "a\nb");
  await sees(page, "#verdict", "rejected");
  await page.check("#crlf");
  await sees(page, "#verdict", "accepted");
  await settled(page);
  await page.getByRole("treeitem", { name: '"b"' }).click();
  assert.deepEqual(await textOf(page, LIT), ["b"]);
});

scenario("an edit hangs up on the questions about the text before it", MENDED, async (page) => {
  await page.route("**/ask", () => {});
  const asked = page.waitForRequest("**/ask");
  await page.fill("#input", "1");
  const unanswered = await asked;
  const dropped = page.waitForEvent("requestfailed", (request) => request === unanswered);
  await page.fill("#input", "2");
  await dropped;
});

scenario("the rows of an earlier input light nothing", MENDED, async (page) => {
  await type(page, "#input", "1 + 2");
  await page.route("**/ask", () => {});
  await page.fill("#input", "333 + 4");
  await page.getByRole("treeitem", { name: '"2"' }).click();
  assert.deepEqual(await textOf(page, LIT), []);
});

scenario("the file is read again after a look at an example", MENDED, async (page, file) => {
  await page.selectOption("#documents", "JSON");
  writeFileSync(file, 's ::= "theirs";');
  await page.selectOption("#documents", { label: "g.naur" });
  await sees(page, "#grammar-editor .backdrop", "theirs");
});
