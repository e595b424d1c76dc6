import { execFile } from "node:child_process";
import { chmod } from "node:fs/promises";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

const PROGRAM = process.platform === "win32" ? "pnet.exe" : "pnet";

/** A server that runs, or why each candidate does not. */
export type Located = { program: string; version: string } | { failures: string[] };

/** Finds the server. A configured one is never swapped for another behind the user's back. */
export async function locateServer(
  configured: string,
  extensionPath: string,
  workspace?: string,
): Promise<Located> {
  const bundled = path.join(extensionPath, "server", PROGRAM);
  // A .vsix that passed through Windows has lost its file modes. The trial run reports any failure.
  await chmod(bundled, 0o755).catch(() => undefined);

  const failures: string[] = [];
  for (const program of configured ? [resolve(configured, workspace)] : [bundled, PROGRAM]) {
    try {
      const { stdout } = await promisify(execFile)(program, ["--version"], {
        timeout: 30_000,
        cwd: extensionPath,
      });
      if (stdout.startsWith("pnet ")) return { program, version: stdout.trim() };
      failures.push(`${program} is some other program`);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const missing = path.isAbsolute(program) ? "does not exist" : "is not on PATH";
      failures.push(
        `${program} ${code === "ENOENT" ? missing : `does not run (${message.trim()})`}`,
      );
    }
  }
  return { failures };
}

/** `~` is the home folder, a relative path starts at the workspace, and a bare name is left for PATH. */
function resolve(configured: string, workspace?: string): string {
  if (/^~[/\\]/.test(configured)) return path.join(homedir(), configured.slice(2));
  return workspace && /[/\\]/.test(configured) ? path.resolve(workspace, configured) : configured;
}
