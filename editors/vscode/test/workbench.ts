// Real VS Code (code-server, in Chromium) with the packaged extension installed.
import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, afterEach, before } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import {
  type Browser,
  type FrameLocator,
  type Locator,
  type Page,
  chromium,
} from "playwright-core";
import { EXAMPLES, EXTENSION } from "./paths";
import { output, pnetProgram } from "./programs";

/** Only a broken test waits this long, even on a busy machine. */
const PATIENCE_MS = Number(process.env.PNET_PATIENCE_MS ?? 120_000);

const ATTEMPT_MS = 6_000;

const RETOKENIZE = { key: "ctrl+alt+f9", command: "editor.action.forceRetokenize" };

const QUIET_SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  // A busy machine may start the server later than VS Code waits for the edits of a rename.
  "files.participants.timeout": PATIENCE_MS * 5,
  "extensions.autoUpdate": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "workbench.enableExperiments": false,
  "chat.disableAIFeatures": true,
  "workbench.startupEditor": "none",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "files.autoSave": "off",
  "remote.autoForwardPorts": false,
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "editor.minimap.enabled": false,
};

export class Workbench {
  private readonly home = fs.mkdtempSync(path.join(tmpdir(), "pnet-editor-"));
  /** The open folder, with a copy of the examples. */
  readonly folder = path.join(this.home, "examples");
  private server?: ChildProcess;
  private browser?: Browser;
  page!: Page;

  /** Packages the extension around PNET_SERVER, or else a debug build, and opens the examples. */
  async start(settings: object = {}, viewport = { width: 1440, height: 900 }): Promise<void> {
    fs.cpSync(EXAMPLES, this.folder, { recursive: true });
    writeJson(path.join(this.home, "data", "User", "settings.json"), {
      ...QUIET_SETTINGS,
      "workbench.colorTheme": process.env.PNET_THEME,
      ...settings,
    });
    writeJson(path.join(this.home, "data", "User", "keybindings.json"), [RETOKENIZE]);
    this.configure({});
    const url = await this.serve(this.packageExtension());

    this.browser = await chromium.launch({
      executablePath: process.env.PNET_CHROMIUM ?? output("which", ["chromium"]),
      args: [
        "--disable-gpu",
        "--disable-quic",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
    this.page = await this.browser.newPage({ viewport });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.goto(`${url}?folder=${encodeURIComponent(this.folder)}`);
  }

  /** One window serves all tests of the file that calls this. */
  openForTests(): void {
    before(() => this.start());
    afterEach(({ name }) => this.capture(`after ${name.replace(/\W+/g, " ")}`));
    after(() => this.stop());
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    // The whole group, because the extension host can outlive its server.
    if (this.server?.pid && this.server.exitCode === null)
      process.kill(-this.server.pid, "SIGKILL");
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Call it before `start`, because the explorer does not watch the folder. */
  add(file: string, text: string): void {
    const whole = path.join(this.folder, file);
    fs.mkdirSync(path.dirname(whole), { recursive: true });
    fs.writeFileSync(whole, text);
  }

  /** Replaces the folder's settings. */
  configure(settings: object): void {
    writeJson(path.join(this.folder, ".vscode", "settings.json"), settings);
  }

  async open(file: string): Promise<void> {
    await this.page.getByRole("treeitem").first().waitFor();
    await this.runCommand("View: Focus First Editor Group");
    await (await this.explorerItem(file)).dblclick();
    await this.editor(file).locator(".view-line").first().waitFor();
  }

  editor(file: string): Locator {
    return this.page.locator(`.monaco-editor[data-uri$="/${file}"]`);
  }

  tab(title: string): Locator {
    return this.page.locator(".tab").filter({ has: this.page.getByText(title, { exact: true }) });
  }

  async reload(): Promise<void> {
    await Promise.all([
      this.page.waitForEvent("load"),
      this.runCommand("Developer: Reload Window"),
    ]);
    await this.page.getByRole("treeitem").first().waitFor();
  }

  async explorerItem(file: string): Promise<Locator> {
    // The explorer draws only the rows in view.
    const item = this.page.getByRole("treeitem", { name: file, exact: true });
    await this.page.getByRole("treeitem").first().hover();
    await this.page.mouse.wheel(0, -5000);
    await eventually(async () => {
      await item.waitFor({ timeout: 300 }).catch(async (error: unknown) => {
        await this.page.mouse.wheel(0, 100);
        throw error;
      });
    });
    return item;
  }

  async runCommand(title: string): Promise<void> {
    const input = this.page.locator(".quick-input-widget input[type=text]");
    // An editor that opens meanwhile takes the focus, which closes the list. And a list that
    // was opened before the extensions were known never gets their commands.
    await eventually(async () => {
      if (await input.isVisible()) await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await input.fill(`>${title}`, { timeout: ATTEMPT_MS });
      await this.choice(title).waitFor({ timeout: ATTEMPT_MS });
    });
    await this.pick(title);
  }

  async pick(label: string): Promise<void> {
    await this.choice(label).click();
  }

  private choice(label: string): Locator {
    return this.page.locator(".quick-input-list").getByText(label, { exact: true }).first();
  }

  /** VS Code indents only below lines that it has coloured, which a script can outrun. */
  async startLine(): Promise<void> {
    await this.page.keyboard.press("Enter");
    await this.page.keyboard.press("Control+Alt+F9");
  }

  /** Waits for a line of an editor. */
  async line(text: RegExp, state: "visible" | "detached" = "visible"): Promise<void> {
    await this.page.locator(".view-line", { hasText: text }).first().waitFor({ state });
  }

  get preview(): FrameLocator {
    return this.page
      .frameLocator("iframe.webview.ready[src*='extensionId=pnet.']")
      .frameLocator("#active-frame");
  }

  /** A node of the preview, such as `place p`. */
  node(name: string): Locator {
    return this.preview.getByRole("button", { name, exact: true });
  }

  async acceptFileDialog(file: string): Promise<void> {
    const input = this.page.locator(".quick-input-widget input[type=text]");
    await this.page.locator(".quick-input-list").getByText("..", { exact: true }).waitFor();
    await input.fill(path.join(this.folder, file));
    // The dialog drops the key while it looks the path up.
    await eventually(async () => {
      if (await input.isVisible()) await input.press("Enter");
      await input.waitFor({ state: "hidden", timeout: ATTEMPT_MS });
    });
  }

  /** A file of the folder, once it is there. */
  async read(file: string): Promise<string> {
    const whole = path.join(this.folder, file);
    const deadline = Date.now() + PATIENCE_MS;
    while (!fs.statSync(whole, { throwIfNoEntry: false })?.size && Date.now() < deadline)
      await this.page.waitForTimeout(100);
    return fs.readFileSync(whole, "utf8");
  }

  /** Waits for a file of the folder to hold this text, and for its tab to know that it is saved. */
  async holds(file: string, text: string | RegExp): Promise<void> {
    await eventually(async () => {
      const held = await fs.promises.readFile(path.join(this.folder, file), "utf8");
      if (typeof text === "string") assert.equal(held, text);
      else assert.match(held, text);
    });
    await this.tab(file).and(this.page.locator(".dirty")).waitFor({ state: "detached" });
  }

  squiggles(severity: "error" | "warning" | "info"): Locator {
    return this.page.locator(`.monaco-editor .squiggly-${severity}`);
  }

  lens(title: string): Locator {
    return this.page.locator(".codelens-decoration a:visible", { hasText: title }).first();
  }

  /** The signs that are drawn after the claims, once there is one. */
  async marks(): Promise<string[]> {
    const marks = this.page.locator('.view-line [class*="TextEditorDecorationType"]');
    await marks.first().waitFor({ state: "attached" });
    const contents = await marks.evaluateAll((all) =>
      all.map((mark) => getComputedStyle(mark, "::after").content),
    );
    return contents.filter((content) => content !== "none").map((sign) => sign.slice(1, -1));
  }

  /** Saves a screenshot, if PNET_SCREENSHOTS names a folder for them. */
  async capture(name: string): Promise<void> {
    const folder = process.env.PNET_SCREENSHOTS;
    if (folder) await this.page.screenshot({ path: path.join(folder, `${name}.png`) });
  }

  statusBar(text: string | RegExp): Locator {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  /** A transition's name in its declaration. It is a token of its own once highlighting works. */
  transitionName(name: string): Locator {
    const line = this.page.locator(".view-line", {
      hasText: new RegExp(`^\\s*transition\\s${name}\\s*[:[]`),
    });
    return line.getByText(name, { exact: true });
  }

  /** Rests the mouse on the end of `target`, until a hover with this text shows. */
  async hover(target: Locator, text: string): Promise<Locator> {
    const hover = this.page.locator(".monaco-hover:visible", { hasText: text });
    await eventually(async () => {
      const box = await target.boundingBox();
      if (!box) throw new Error("the hover's target is not on the screen");
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move(box.x + box.width - 4, box.y + box.height / 2, { steps: 5 });
      await hover.waitFor({ timeout: ATTEMPT_MS });
    });
    return hover;
  }

  async applyQuickFix(target: Locator, title: string): Promise<void> {
    const bulb = this.page.locator('.monaco-editor [class*="codicon-"][class*="light"]:visible');
    const row = this.page.locator(".action-widget .monaco-list-row.action", { hasText: title });
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await target.click({ force: true });
      await bulb.first().waitFor({ timeout: ATTEMPT_MS });
      await this.page.keyboard.press("Control+.");
      await row.waitFor({ timeout: ATTEMPT_MS });
    });
    // A pane over the menu swallows clicks until the mouse has moved.
    await row.hover({ force: true });
    await row.click();
  }

  private packageExtension(): string {
    const vsix = path.join(this.home, "pnet.vsix");
    const server = pnetProgram();
    output(process.execPath, [
      path.join(EXTENSION, "scripts", "package.mjs"),
      "--server",
      server,
      "--out",
      vsix,
    ]);
    return vsix;
  }

  /** Installs the extension, starts code-server, and gives its address. */
  private serve(vsix: string): Promise<string> {
    const modules = path.join(
      output("bash", [path.join(__dirname, "install-code-server.sh")]),
      "node_modules",
    );
    const node = path.join(modules, "node-runtime", "bin", "node");
    const env = {
      PATH: "/usr/bin:/bin",
      HOME: this.home,
      TMPDIR: this.home,
      EXTENSIONS_GALLERY: "{}",
    };
    const common = [
      path.join(modules, "code-server", "out", "node", "entry.js"),
      `--config=${path.join(this.home, "config.yaml")}`,
      `--user-data-dir=${path.join(this.home, "data")}`,
      `--extensions-dir=${path.join(this.home, "extensions")}`,
      "--disable-telemetry",
      "--disable-update-check",
    ];
    execFileSync(node, [...common, "--install-extension", vsix], { env, stdio: "pipe" });

    const flags = [
      "--bind-addr=127.0.0.1:0",
      "--auth=none",
      "--disable-workspace-trust",
      "--disable-getting-started-override",
      "--disable-proxy",
    ];
    const server = spawn(node, [...common, ...flags], { env, detached: true });
    this.server = server;
    return new Promise((resolve, reject) => {
      let log = "";
      const listen = (chunk: Buffer): void => {
        log += chunk.toString();
        const url = /listening on (http:\S+)\s/.exec(log)?.[1];
        if (url) resolve(url);
      };
      server.stdout.on("data", listen);
      server.stderr.on("data", listen);
      server.on("error", reject).on("exit", () => reject(new Error(`code-server ended:\n${log}`)));
    });
  }
}

/** Tries until it succeeds. Pictures, lenses and colours arrive late, and move things from under the mouse. */
export async function eventually(attempt: () => Promise<void>): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline;) {
    if (
      await attempt().then(
        () => true,
        () => false,
      )
    )
      return;
    await pause(50);
  }
  await attempt();
}

function writeJson(file: string, value: object): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, JSON.stringify(value));
}
