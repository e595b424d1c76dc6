// Builds a .vsix with the server inside. It needs only Node, npm and cargo, on any platform.
import { execFileSync, execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const USAGE = `Usage: node editors/vscode/scripts/package.mjs [--server FILE] [--target PLATFORM] [--out FILE]
  --server  a ready pnet program; without it, cargo builds one for this machine
  --target  the VS Code platform of that program, such as darwin-arm64; this machine's by default
  --out     where the .vsix goes; editors/vscode/pnet-PLATFORM.vsix by default`;

const extension = fileURLToPath(new URL("..", import.meta.url));
const root = path.join(extension, "..", "..");
/** @type {unknown} */
const listed = JSON.parse(fs.readFileSync(path.join(extension, "templates.json"), "utf8"));
const templates = /** @type {{ file: string }[]} */ (listed);

/** @returns {string} This machine, as VS Code names platforms. */
function hostTarget() {
  const system = fs.existsSync("/etc/alpine-release") ? "alpine" : process.platform;
  return `${system}-${process.arch === "arm" ? "armhf" : process.arch}`;
}

/** @returns {string} The program that cargo built, wherever its target folder is. */
function buildServer() {
  const build =
    "build --profile ship --locked --package pnet-cli --message-format json-render-diagnostics";
  const report = execFileSync("cargo", build.split(" "), {
    cwd: root,
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const program = /"executable":("(?:[^"\\]|\\.)*")/.exec(report)?.[1];
  if (!program) throw new Error("cargo built no program");
  return String(JSON.parse(program));
}

/** Installs the build tools, unless they are newer than the lock file. */
function installTools() {
  const modified = (/** @type {string} */ file) =>
    fs.statSync(path.join(extension, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (modified("node_modules/.package-lock.json") >= modified("package-lock.json")) return;
  // Through a shell, because npm is a batch file on Windows.
  execSync("npm ci --include=dev", { cwd: extension, stdio: "inherit" });
}

/**
 * Fills a folder with exactly what the .vsix holds.
 * @param {string} folder
 * @param {string} server
 * @param {string} target
 */
async function stage(folder, server, target) {
  for (const file of ["package.json", "README.md", "language-configuration.json", "media"]) {
    fs.cpSync(path.join(extension, file), path.join(folder, file), { recursive: true });
  }
  for (const { file } of templates)
    fs.cpSync(path.join(root, "examples", file), path.join(folder, "dist", "templates", file));
  fs.cpSync(
    path.join(root, "grammar", "pnet.tmLanguage.json"),
    path.join(folder, "dist", "pnet.tmLanguage.json"),
  );
  const program = path.join(folder, "server", target.startsWith("win32") ? "pnet.exe" : "pnet");
  fs.cpSync(server, program, { dereference: true });
  fs.chmodSync(program, 0o755);
  const licences = ["LICENSE-MIT", "LICENSE-APACHE"].map((file) =>
    fs.readFileSync(path.join(root, file), "utf8"),
  );
  fs.writeFileSync(
    path.join(folder, "LICENSE.txt"),
    ["Use pnet under either of these licences.\n", ...licences].join("\n"),
  );
  fs.writeFileSync(path.join(folder, ".vscodeignore"), "");

  const esbuild = await import("esbuild");
  await esbuild.build({
    entryPoints: [path.join(extension, "src", "extension.ts")],
    outfile: path.join(folder, "dist", "extension.js"),
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
  });
  await esbuild.build({
    entryPoints: ["preview.ts", "preview.css"].map((file) => path.join(extension, "webview", file)),
    outdir: path.join(folder, "dist"),
    bundle: true,
    minify: true,
  });
}

async function main() {
  const { values } = parseArgs({
    options: {
      server: { type: "string" },
      target: { type: "string" },
      out: { type: "string" },
      help: { type: "boolean" },
    },
  });
  if (values.help) return console.log(USAGE);
  const target = values.target ?? hostTarget();
  if (!values.server && target !== hostTarget())
    throw new Error(`give --server a pnet program that was built for ${target}`);
  if (values.server && !fs.existsSync(values.server))
    throw new Error(`--server: ${values.server} does not exist`);
  const server = values.server ?? buildServer();
  const packagePath = path.resolve(values.out ?? path.join(extension, `pnet-${target}.vsix`));

  installTools();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "pnet-vsix-"));
  try {
    await stage(folder, server, target);
    const { createVSIX } = await import("@vscode/vsce");
    await createVSIX({
      cwd: folder,
      packagePath,
      target,
      dependencies: false,
      allowMissingRepository: true,
    });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
  console.log(`Install it with: code --install-extension "${packagePath}"`);
}

try {
  await main();
} catch (error) {
  const { code, syscall, message } = /** @type {NodeJS.ErrnoException} */ (error);
  const noCargo = code === "ENOENT" && syscall === "spawnSync cargo";
  console.error(
    `error: ${noCargo ? "cargo is not on PATH: install Rust, or give --server" : message}\n\n${USAGE}`,
  );
  process.exitCode = 1;
}
