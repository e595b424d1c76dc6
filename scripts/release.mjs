// Builds this platform's release: an archive with the program, and the VS Code extension.
// Usage: node scripts/release.mjs [FOLDER], which is target/dist by default.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const folder = path.resolve(process.argv[2] ?? path.join(root, "target", "dist"));

/**
 * @param {string} program
 * @param {string[]} args
 * @returns {string} What it printed.
 */
function run(program, ...args) {
  return execFileSync(program, args, {
    cwd: root,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
}

run("cargo", "build", "--profile", "ship", "--locked", "--package", "pnet-cli");
const file = process.platform === "win32" ? "pnet.exe" : "pnet";
const program = path.resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "ship", file);
const name = `${run(program, "--version").trim().replace(" ", "-")}-${process.platform}-${process.arch}`;

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "pnet-release-"));
try {
  const contents = path.join(scratch, name);
  fs.mkdirSync(path.join(contents, "completions"), { recursive: true });
  fs.cpSync(program, path.join(contents, file));
  for (const entry of ["README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs", "examples"]) {
    fs.cpSync(path.join(root, entry), path.join(contents, entry), { recursive: true });
  }
  fs.writeFileSync(path.join(contents, "pnet.1"), run(program, "man"));
  const scripts = { bash: "pnet.bash", zsh: "_pnet", fish: "pnet.fish", powershell: "pnet.ps1" };
  for (const [shell, script] of Object.entries(scripts)) {
    fs.writeFileSync(
      path.join(contents, "completions", script),
      run(program, "completions", shell),
    );
  }
  fs.mkdirSync(folder, { recursive: true });
  const archive = path.join(folder, `${name}.tar.gz`);
  const extension = path.join(folder, `${name}.vsix`);
  run("tar", "-czf", archive, "-C", scratch, name);
  run(
    process.execPath,
    "editors/vscode/scripts/package.mjs",
    "--server",
    program,
    "--out",
    extension,
  );
  console.log(`${archive}\n${extension}`);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
